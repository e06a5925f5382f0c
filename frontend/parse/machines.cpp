// Machines, specs and their states.
#include <string>
#include <utility>

#include "frontend/parse/grammar.h"
#include "frontend/source/limits.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

class MachineParser {
 public:
  MachineParser(Cursor& in, tree::Program& program) : in_(in), program_(program) {}

  tree::Machine run() {
    machine_.is_scenario = in_.at("scenario");
    machine_.is_spec = in_.take().text != "machine";
    machine_.name = in_.expect_name("a machine name");
    heading();
    const Position opened = in_.peek().position;
    in_.expect("{");
    while (!in_.closes(opened, {"machine", "spec", "event", "test", "module", "type", "enum"})) {
      in_.recovering([&] { member(); });
    }
    return std::move(machine_);
  }

 private:
  void heading() {
    if (machine_.is_spec) {
      in_.expect("observes");
      machine_.observes = parse_events(in_);
      return;
    }
    machine_.queue_limit = parse_limit(in_, program_);
    while (in_.at_any({"receives", "sends"})) {
      auto& events = in_.take().text == "sends" ? machine_.sends : machine_.receives;
      if (!events) events.emplace();
      if (!in_.at(";")) {
        for (const tree::Name& event : parse_events(in_)) events->push_back(event);
      }
      in_.expect(";");
    }
  }

  void member() {
    if (in_.at("var")) return parse_variables(in_, program_, machine_.variables);
    if (in_.at("fun")) return machine_.functions.push_back(parse_function(in_, program_));
    if (in_.at_any({"start", "hot", "cold", "state", "group"})) return state_or_group("");
    in_.fail_expecting("'var', 'fun' or 'state'", {"var", "fun", "state", "start", "hot", "cold"});
  }

  void state_or_group(const std::string& prefix) {
    if (!in_.at("group")) return state(prefix);
    program_.note_p1(in_.take().position, "a state 'group'");
    const tree::Name name = in_.expect_name("a group name");
    const std::string inner = phrase("{}{}.", prefix, name.text);
    if (inner.size() > kMaxNameLength) {
      in_.fail(name.position,
               phrase("this group's full name is longer than the limit of {} characters",
                      kMaxNameLength));
    }
    in_.expect("{");
    while (!in_.accept("}")) state_or_group(inner);
  }

  void state(const std::string& prefix) {
    tree::State state;
    state.is_start = in_.accept("start");
    if (in_.at_any({"hot", "cold"})) {
      state.temperature = in_.take().text == "hot" ? Temperature::Hot : Temperature::Cold;
    }
    in_.expect("state");
    const tree::Name name = in_.expect_name("a state name");
    state.name = {prefix + std::string(name.text), name.position};
    const Position opened = in_.peek().position;
    in_.expect("{");
    while (!in_.closes(opened, {"state", "start", "hot", "cold", "fun", "machine", "spec"})) {
      in_.recovering([&] { state_item(state); });
    }
    machine_.states.push_back(std::move(state));
  }

  void state_item(tree::State& state) {
    if (in_.accept("entry")) return state.entries.push_back(action());
    if (in_.accept("exit")) return state.exits.push_back(action());
    if (in_.accept("on")) return state.handlers.push_back(handler());
    if (!in_.at_any({"defer", "ignore"})) {
      in_.fail_expecting("'entry', 'exit', 'on', 'defer' or 'ignore'",
                         {"entry", "exit", "on", "defer", "ignore"});
    }
    const HandlerKind kind = in_.take().text == "defer" ? HandlerKind::Defer : HandlerKind::Ignore;
    state.handlers.push_back({kind, parse_events(in_)});
    in_.expect(";");
  }

  tree::Handler handler() {
    tree::Handler handler{HandlerKind::Do, parse_events(in_)};
    if (in_.accept("do")) {
      handler.action = action();
      return handler;
    }
    if (!in_.at_any({"goto", "push"})) in_.fail_expecting("'do' or 'goto'", {"do", "goto"});
    handler.kind = in_.take().text == "goto" ? HandlerKind::Goto : HandlerKind::Push;
    if (handler.kind == HandlerKind::Push) program_.note_p1(handler.events[0].position, "'push'");
    handler.target = parse_state_name(in_);
    if (handler.kind == HandlerKind::Goto && in_.accept("with")) {
      handler.action = action();
    } else {
      in_.expect(";");
    }
    return handler;
  }

  tree::Action action() {
    tree::Action action;
    if (in_.at_any({"(", "{"})) {
      action.code = parse_anonymous_function(in_, program_);
      action.name = action.code->name;
      if (in_.at(";")) in_.complain(in_.take().position, "a handler's '}' takes no ';' after it");
    } else {
      action.name = in_.expect_name("a function name or '{'");
      in_.expect(";");
    }
    return action;
  }

  Cursor& in_;
  tree::Program& program_;
  tree::Machine machine_;
};

}  // namespace

std::optional<DeclaredLimit> parse_limit(Cursor& in, tree::Program& program) {
  if (!in.at_any({"assert", "assume"})) return std::nullopt;
  program.note_p1(in.peek().position, "a count on an event or a machine");
  const bool asserted = in.take().text == "assert";
  return DeclaredLimit{static_cast<std::uint32_t>(in.expect_integer()), asserted};
}

tree::Machine parse_machine(Cursor& in, tree::Program& program) {
  return MachineParser(in, program).run();
}

}  // namespace plateau::frontend
