#include "tests/differential/reference/printer.h"

#include <array>
#include <utility>

namespace plateau::reference {
namespace {

using std::to_string;

std::string variable_name(int variable) {
  static constexpr std::array kNames = {"x", "y", "count", "r0", "r1", "r2", "r3", "peer", "p"};
  return kNames.at(variable);
}

std::string spell(const Expression& expression) {
  std::string variable = variable_name(expression.variable);
  std::string number = to_string(expression.number);
  switch (expression.kind) {
    case Expression::Constant:
      return number;
    case Expression::Variable:
      return variable;
    case Expression::This:
      return "this";
    case Expression::Choose:
      return "choose(" + number + ")";
    case Expression::Successor:
      return "(" + variable + " + 1) % " + number;
    case Expression::Quotient:
      return number + " / " + variable;
  }
  return {};
}

std::string spell(const Condition& condition) {
  if (condition.kind == Condition::False) return "false";
  if (condition.kind == Condition::Coin) return "$";
  const bool is_reference = condition.variable >= kReferences && condition.variable <= kPeer;
  return variable_name(condition.variable) +
         (condition.kind == Condition::Equal ? " == " : " != ") +
         (is_reference ? "default(machine)" : to_string(condition.number));
}

std::string spell(const std::optional<Limit>& limit) {
  if (!limit) return {};
  return (limit->asserted ? " assert " : " assume ") + to_string(limit->most);
}

std::string spell(Event::Payload payload) {
  return payload == Event::Integer ? "int" : "machine";
}

class Printer {
 public:
  explicit Printer(const Program& program) : program_(program) {}

  std::string print() && {
    line("type tKnown = (r0: machine, r1: machine, r2: machine, r3: machine);");
    for (int index = 0; std::cmp_less(index, program_.events.size()); ++index) {
      const Event& event = program_.events[index];
      line("event " + event_name(index) + spell(event.limit) +
           (event.payload == Event::None ? "" : ": " + spell(event.payload)) + ";");
    }
    for (type_ = 0; std::cmp_less(type_, program_.machines.size()); ++type_) {
      print_machine(program_.machines[type_]);
    }
    return std::move(text_);
  }

 private:
  void print_machine(const Machine& machine) {
    line("");
    std::string observed;
    for (const int event : machine.observes) {
      observed += (observed.empty() ? " observes " : ", ") + event_name(event);
    }
    open((machine.is_monitor() ? "spec " : "machine ") + machine_name(type_) + observed +
         spell(machine.limit));
    line("var x, y, count: int;");
    line("var r0, r1, r2, r3, peer: machine;");
    const bool is_created = type_ > 0 && !machine.is_monitor();
    if (is_created) {
      line("start state Born { entry (k: tKnown) {");
      line("  r0 = k.r0; r1 = k.r1; r2 = k.r2; r3 = k.r3; goto S0;");
      line("} }");
    }
    for (std::size_t index = 0; index < machine.states.size(); ++index) {
      const State& state = machine.states[index];
      open(std::string(index == 0 && !is_created ? "start " : "") + (state.hot ? "hot " : "") +
           "state S" + to_string(index));
      if (!state.entry.empty()) print_block("entry", state.entry);
      for (const Handler& handler : state.handlers) print_handler(handler);
      close();
    }
    close();
  }

  void print_handler(const Handler& handler) {
    const std::string event = event_name(handler.event);
    if (handler.action == Handler::Do) print_case("on " + event + " do", handler);
    if (handler.action == Handler::Ignore) line("ignore " + event + ";");
    if (handler.action == Handler::Defer) line("defer " + event + ";");
  }

  void print_case(const std::string& head, const Handler& handler) {
    const Event::Payload payload = program_.payload_of(handler.event);
    if (payload == Event::None) {
      print_block(head, handler.body);
      return;
    }
    const bool is_kept = handler.variable != kPayload;
    const std::string parameter = is_kept ? "p" + to_string(handler.id) : "p";
    open(head + " (" + parameter + ": " + spell(payload) + ")");
    if (is_kept) line(variable_name(handler.variable) + " = " + parameter + ";");
    for (const Statement& statement : handler.body) print_statement(statement);
    close();
  }

  void print_block(const std::string& head, const Block& block) {
    open(head);
    for (const Statement& statement : block) print_statement(statement);
    close();
  }

  void print_statement(const Statement& statement) {
    const std::string variable = variable_name(statement.variable);
    const std::string condition = spell(statement.condition);
    switch (statement.kind) {
      case Statement::Send:
        return line("send " + variable + ", " + message(statement) + ";");
      case Statement::Announce:
        return line("announce " + message(statement) + ";");
      case Statement::Create:
        return line(variable + " = new " + machine_name(statement.index) + "(" + known() + ");");
      case Statement::Halt:
        return line("raise halt;");
      case Statement::Receive:
        open("receive");
        for (const Handler& handler : statement.cases) {
          print_case("case " + event_name(handler.event) + ":", handler);
        }
        return close();
      case Statement::Assign:
        return line(variable + " = " + spell(statement.value) + ";");
      case Statement::Assert:
        return line("assert " + condition + ";");
      case Statement::Assume:
        return line("assume " + condition + ";");
      case Statement::If:
        print_block("if (" + condition + ")", statement.body);
        if (!statement.otherwise.empty()) print_block("else", statement.otherwise);
        return;
      case Statement::While:
        return print_block("while (" + condition + ")", statement.body);
      case Statement::Goto:
        return line("goto S" + to_string(statement.index) + ";");
    }
  }

  std::string message(const Statement& statement) const {
    const bool is_bare = program_.payload_of(statement.event) == Event::None;
    return event_name(statement.event) + (is_bare ? "" : ", " + spell(statement.value));
  }

  std::string known() const {
    std::string fields;
    for (int type = 0; type < kMaxMachines; ++type) {
      const std::string name = variable_name(kReferences + type);
      fields += (type == 0 ? "(" : ", ") + name + " = " + (type == type_ ? "this" : name);
    }
    return fields + ")";
  }

  void line(const std::string& content) { text_ += std::string(indent_, ' ') + content + '\n'; }

  void open(const std::string& head) {
    line(head + " {");
    indent_ += 2;
  }

  void close() {
    indent_ -= 2;
    line("}");
  }

  const Program& program_;
  std::string text_;
  std::size_t indent_ = 0;
  int type_ = 0;
};

}  // namespace

std::string event_name(int event) {
  if (event == kHaltEvent) return "halt";
  if (event == kNullEvent) return "null";
  return {'e', static_cast<char>('A' + event)};
}

std::string machine_name(int type) {
  return type == 0 ? "Main" : "M" + to_string(type);
}

std::string print(const Program& program) {
  return Printer(program).print();
}

}  // namespace plateau::reference
