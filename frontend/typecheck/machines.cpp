// A machine's variables, functions, states and handlers; not yet the code inside them.
#include <map>
#include <string>

#include "frontend/typecheck/passes.h"

namespace plateau::frontend {
namespace {

class MachineChecker {
 public:
  MachineChecker(Context& context, MachineIndex index)
      : context_(context),
        index_(index),
        syntax_(context.tree.machines[index]),
        machine_(context.program.machines[index]),
        scopes_(context.machine_scopes[index]) {}

  void run() {
    for (const tree::Variable& variable : syntax_.variables) {
      context_.declare_variable(scopes_.variables, variable, machine_.variables);
    }
    for (const tree::Function& function : syntax_.functions) {
      context_.declare(
          scopes_.functions, function.name,
          context_.declare_function(function, std::string(function.name.text), index_));
    }
    for (const tree::State& state : syntax_.states) declare_state(state);
    find_start();
    for (StateIndex state = 0; state < machine_.states.size(); ++state) {
      fill_handlers(syntax_.states[state], machine_.states[state]);
    }
  }

 private:
  void declare_state(const tree::State& syntax) {
    context_.declare(scopes_.states, {syntax.name.text, syntax.name.position},
                     next_index(machine_.states));
    const bool exempt = machine_.is_scenario && syntax.temperature == Temperature::Hot;
    machine_.states.push_back(
        {syntax.name.text, syntax.name.position, exempt ? Temperature::Warm : syntax.temperature,
         only_action(syntax, syntax.entries, "entry"), only_action(syntax, syntax.exits, "exit")});
  }

  std::optional<FunctionIndex> only_action(const tree::State& state,
                                           const std::vector<tree::Action>& actions,
                                           std::string_view role) {
    if (actions.empty()) return std::nullopt;
    if (actions.size() > 1) {
      context_.error(actions[1].name.position,
                     "the state '{}' already has an {} function, at line {}", state.name.text, role,
                     actions[0].name.position.line);
    }
    return function_of(actions[0], state, role);
  }

  std::optional<FunctionIndex> function_of(const tree::Action& action, const tree::State& state,
                                           std::string_view role) {
    const std::optional<FunctionIndex> index =
        action.code ? context_.declare_function(*action.code,
                                                phrase("{}.{}", state.name.text, role), index_)
                    : context_.look_up_function(action.name, index_);
    if (!index) return index;
    const Function& function = context_.program.functions[*index];
    const Position position = action.name.position;
    if (role == "exit" && function.parameter_count > 0) {
      context_.error(position, "an exit function cannot take parameters");
    } else if (function.parameter_count > 1) {
      context_.error(position,
                     "a handler takes at most one parameter, the payload, but this takes {}",
                     function.parameter_count);
    } else if ((!function.owner || function.is_foreign) && !context_.is_p1()) {
      context_.error(position,
                     "the {} function '{}' cannot be a handler; call it from one, in braces",
                     function.is_foreign ? "foreign" : "global", function.name);
    }
    return index;
  }

  void find_start() {
    const State* start = nullptr;
    for (StateIndex index = 0; index < machine_.states.size(); ++index) {
      if (!syntax_.states[index].is_start) continue;
      if (start != nullptr) {
        context_.error(machine_.states[index].position, "{} already has a start state, '{}'",
                       machine_.name, start->name);
      } else {
        start = &machine_.states[index];
        machine_.start = index;
      }
    }
    if (machine_.states.empty() && context_.program.sources.files[machine_.position.file].is_stub) {
      context_.error(machine_.position, "the program has no machine '{}' for these stubs",
                     machine_.name);
    } else if (start == nullptr) {
      context_.error(machine_.position, "{} has no start state; mark one state with 'start'",
                     machine_.name);
    }
    context_.program.interfaces[machine_.interface].payload =
        start == nullptr ? kInvalidType : context_.entry_payload(*start).value_or(kNullType);
  }

  void fill_handlers(const tree::State& syntax, State& state) {
    std::map<EventIndex, Handler> by_event;
    for (const tree::Handler& written : syntax.handlers) {
      Handler handler{.kind = written.kind};
      if (written.action) {
        handler.function =
            function_of(*written.action, syntax, phrase("on {}", written.events[0].text));
      }
      const State* target = target_of(written, handler);
      const bool passive =
          written.kind == HandlerKind::Defer || written.kind == HandlerKind::Ignore;
      for (const tree::Name& name : written.events) {
        const auto event = context_.look_up_event(name, !passive);
        if (!event) continue;
        handler.event = *event;
        handler.position = name.position;
        if (const auto [earlier, is_new] = by_event.emplace(*event, handler); !is_new) {
          context_.error(name.position,
                         "the state '{}' already says what to do with '{}', at line {}", state.name,
                         name.text, earlier->second.position.line);
        }
        if (machine_.is_spec) check_spec_handler(handler);
        check_payload(handler, handler.function);
        if (target != nullptr) check_payload(handler, target->entry);
      }
    }
    for (const auto& entry : by_event) state.handlers.push_back(entry.second);
  }

  const State* target_of(const tree::Handler& written, Handler& handler) {
    if (written.kind != HandlerKind::Goto && written.kind != HandlerKind::Push) return nullptr;
    const auto target = context_.look_up_state(written.target, index_);
    handler.target = target.value_or(0);
    return target ? &machine_.states[*target] : nullptr;
  }

  void check_spec_handler(const Handler& handler) {
    if (handler.kind == HandlerKind::Defer || handler.kind == HandlerKind::Push) {
      context_.error(handler.position, "a spec cannot {}",
                     handler.kind == HandlerKind::Defer ? "defer events" : "push a state");
    } else if (handler.event == kNullEvent) {
      context_.error(handler.position, "a spec cannot handle the null event");
    }
  }

  void check_payload(const Handler& handler, std::optional<FunctionIndex> receiver) {
    if (!receiver) return;
    const Function& function = context_.program.functions[*receiver];
    const Event& event = context_.program.events[handler.event];
    if (function.parameter_count != 1) return;
    if (context_.rules.accepts(function.locals[0].type, event.payload)) return;
    const Type& carried = context_.program.types[event.payload];
    if (carried.kind == TypeKind::Tuple && carried.elements.size() == 1 &&
        context_.rules.accepts(function.locals[0].type, carried.elements[0])) {
      return context_.reporter.warning(
          handler.position,
          phrase("'{}' carries the tuple {}, not {}; as in P, this handler fails if it runs",
                 event.name, context_.name_of(event.payload),
                 context_.name_of(function.locals[0].type)));
    }
    context_.error(
        handler.position, "'{}' carries {}, but {} takes {}", event.name,
        event.payload == kNullType ? "no payload" : context_.name_of(event.payload),
        function.is_anonymous && receiver == handler.function ? "its handler" : function.name,
        context_.name_of(function.locals[0].type));
  }

  Context& context_;
  MachineIndex index_;
  const tree::Machine& syntax_;
  Machine& machine_;
  Context::MachineScopes& scopes_;
};

}  // namespace

void check_machines(Context& context) {
  context.machine_scopes.resize(context.program.machines.size());
  for (MachineIndex index = 0; index < context.program.machines.size(); ++index) {
    MachineChecker(context, index).run();
  }
}

}  // namespace plateau::frontend
