#include "tests/differential/reference/printer.h"

#include <absl/strings/str_cat.h>

#include <utility>

#include "tests/differential/reference/spelling.h"

namespace plateau::reference {
namespace {

using std::to_string;

std::string spell(const std::optional<Limit>& limit) {
  if (!limit) return {};
  return (limit->asserted ? " assert " : " assume ") + to_string(limit->most);
}

std::string bound_name(Binding binding) {
  return binding.through_interface ? "I" + to_string(binding.type) : machine_name(binding.type);
}

class Printer {
 public:
  explicit Printer(const Program& program) : program_(program), spell_{program} {}

  std::string print() && {
    line("type tKnown = (r0: machine, r1: machine, r2: machine, r3: machine);");
    if (program_.bags != Collection::None) {
      line("type tBag = " + type_name(program_.bags, "int") + ";");
    }
    for (int index = 0; std::cmp_less(index, program_.events.size()); ++index) {
      const Event& event = program_.events[index];
      line("event " + event_name(index) + spell(event.limit) +
           (event.payload == Event::None ? "" : ": " + type_name(event.payload)) + ";");
    }
    for (type_ = 0; std::cmp_less(type_, program_.machines.size()); ++type_) {
      print_machine(program_.machines[type_]);
    }
    if (!program_.bindings.empty()) print_test();
    return std::move(text_);
  }

 private:
  // The module grows by one binding at a time, and each monitor is asserted on the way.
  void print_test() {
    std::string events = "halt";
    for (int event = 0; std::cmp_less(event, program_.events.size()); ++event) {
      events += ", " + event_name(event);
    }
    line("");
    std::string system;
    int bound = 0;
    for (const Binding binding : program_.bindings) {
      std::string part = machine_name(binding.type);
      if (binding.through_interface) {
        line(absl::StrCat("interface ", bound_name(binding), "(tKnown) receives ", events, ";"));
        absl::StrAppend(&part, " -> ", bound_name(binding));
      }
      system = bound++ == 0 ? absl::StrCat("{ ", part, " }")
                            : absl::StrCat("(union ", system, ", { ", part, " })");
      for (int type = 0; std::cmp_less(type, program_.machines.size()); ++type) {
        if (program_.machines[type].watched_bindings != bound) continue;
        system = absl::StrCat("(assert ", machine_name(type), " in ", system, ")");
      }
    }
    line("module System = " + system + ";");
    line("test Whole [main = Main]: System;");
  }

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
    if (program_.bags != Collection::None) line("var a, b: tBag; var item: int;");
    if (program_.group != Collection::None) {
      line("var team: " + type_name(program_.group, "machine") + "; var member: machine;");
    }
    const bool is_created = type_ > 0 && !machine.is_monitor();
    if (is_created) {
      line("start state Born { entry (k: tKnown) {");
      line("  r0 = k.r0; r1 = k.r1; r2 = k.r2; r3 = k.r3; goto S0;");
      line("} }");
    }
    for (std::size_t index = 0; index < machine.states.size(); ++index) {
      const State& state = machine.states[index];
      open(std::string(index == 0 && !is_created ? "start " : "") + (state.hot ? "hot " : "") +
           (state.is_cold ? "cold " : "") + "state S" + to_string(index));
      if (!state.entry.empty()) print_block("entry", state.entry);
      for (const Handler& handler : state.handlers) print_handler(handler);
      close();
    }
    close();
  }

  void print_handler(const Handler& handler) {
    const std::string event = event_name(handler.event);
    spell_.is_in_tuple_handler = program_.payload_of(handler.event) == Event::Tuple;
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
    open(head + " (" + parameter + ": " + type_name(payload) + ")");
    const std::string keeping = spell_.name(handler.variable) + " = " + parameter;
    if (is_kept && payload == Event::Tuple) {
      line(keeping + ".n; peer = " + parameter + ".who;");
    } else if (is_kept) {
      line(keeping + ";");
    }
    for (const Statement& statement : handler.body) print_statement(statement);
    close();
  }

  void print_block(const std::string& head, const Block& block) {
    open(head);
    for (const Statement& statement : block) print_statement(statement);
    close();
  }

  void print_statement(const Statement& statement) {
    const std::string variable = spell_.name(statement.variable);
    const std::string condition = spell_(statement.condition);
    switch (statement.kind) {
      case Statement::Send:
        return line("send " + variable + ", " + spell_.message(statement) + ";");
      case Statement::Announce:
        return line("announce " + spell_.message(statement) + ";");
      case Statement::Create:
        return line(variable + " = new " +
                    bound_name({statement.index, statement.through_interface}) + "(" + known() +
                    ");");
      case Statement::Halt:
        return line("raise halt;");
      case Statement::Receive:
        open("receive");
        for (const Handler& handler : statement.cases) {
          print_case("case " + event_name(handler.event) + ":", handler);
        }
        return close();
      case Statement::Assign:
        return line(variable + " = " + spell_(statement.value) + ";");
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
      case Statement::Insert:
        return line(spell_.insertion(statement));
      case Statement::Remove:
        return line(spell_.removal(statement));
      case Statement::ForEach:
        return print_block("foreach (" +
                               spell_.name(statement.variable == kGroup ? kMember : kItem) +
                               " in " + spell_.keys(statement.variable) + ")",
                           statement.body);
    }
  }

  std::string known() const {
    std::string fields;
    for (int type = 0; type < kMaxMachines; ++type) {
      const std::string name = spell_.name(kReferences + type);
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
  Spelling spell_;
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
