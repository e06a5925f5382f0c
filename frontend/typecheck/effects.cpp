// What some functions may not do, by themselves or through calls.
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/typecheck/passes.h"
#include "frontend/typed_tree/walk.h"

namespace plateau::frontend {
namespace {

struct EffectSite {
  Position position;
  std::string_view what;
};

struct CallSite {
  Position position;
  FunctionIndex callee = 0;
};

struct Effects {
  std::vector<EffectSite> acts;   // On other machines, or by chance. A spec only watches.
  std::vector<EffectSite> jumps;  // Out of the current state.
  std::vector<CallSite> calls;
  std::set<EventIndex> raised;
};

EventIndex named_event(const Expr& event) {
  return event.kind == ExprKind::Event ? event.index : kNullEvent;
}

Effects effects_of(const Function& function) {
  Effects effects;
  const auto on_stmt = [&](const Stmt& stmt) {
    if (stmt.kind == StmtKind::Send) effects.acts.push_back({stmt.position, "'send'"});
    if (stmt.kind == StmtKind::Announce) effects.acts.push_back({stmt.position, "'announce'"});
    if (stmt.kind == StmtKind::Receive) effects.acts.push_back({stmt.position, "'receive'"});
    if (stmt.kind == StmtKind::Pop) effects.acts.push_back({stmt.position, "'pop'"});
    if (stmt.kind == StmtKind::Pop) effects.jumps.push_back({stmt.position, "'pop'"});
    if (stmt.kind == StmtKind::Raise) effects.jumps.push_back({stmt.position, "'raise'"});
    if (stmt.kind == StmtKind::Raise) effects.raised.insert(named_event(stmt.operands[0]));
    if (stmt.kind == StmtKind::Goto) effects.jumps.push_back({stmt.position, "'goto'"});
  };
  const auto on_expr = [&](const Expr& expr) {
    if (expr.kind == ExprKind::New) effects.acts.push_back({expr.position, "'new'"});
    if (expr.kind == ExprKind::Choose) effects.acts.push_back({expr.position, "'$' or 'choose'"});
    if (expr.kind == ExprKind::Call) effects.calls.push_back({expr.position, expr.index});
  };
  walk_tree(function.body, on_stmt, on_expr);
  return effects;
}

class EffectChecker {
 public:
  explicit EffectChecker(Context& context)
      : context_(context), callers_(context.program.functions.size()) {
    for (const Function& function : context.program.functions) {
      const FunctionIndex caller = next_index(effects_);
      effects_.push_back(effects_of(function));
      for (const CallSite& call : effects_.back().calls) callers_[call.callee].push_back(caller);
    }
  }

  void check_specs() {
    const Program& program = context_.program;
    const auto acts = reachable(&Effects::acts);
    std::vector<std::set<EventIndex>> raised(program.machines.size());
    for (FunctionIndex index = 0; index < effects_.size(); ++index) {
      const auto owner = program.functions[index].owner;
      if (!owner || !program.machines[*owner].is_spec) continue;
      raised[*owner].insert(effects_[index].raised.begin(), effects_[index].raised.end());
      for (const EffectSite& act : effects_[index].acts) {
        context_.error(act.position, "a spec cannot use {}", act.what);
      }
      for (const CallSite& call : effects_[index].calls) {
        if (!program.functions[call.callee].owner) forbid(call, acts, "a spec");
      }
    }
    for (MachineIndex index = 0; index < program.machines.size(); ++index) {
      if (!program.machines[index].is_spec) continue;
      check_global_handlers(program.machines[index], acts);
      warn_of_unobserved_events(program.machines[index], std::move(raised[index]));
    }
  }

  void check_transitions() {
    const auto jumps = reachable(&Effects::jumps);
    std::set<FunctionIndex> done;
    const auto check = [&](std::optional<FunctionIndex> function, std::string_view role) {
      if (!function || !done.insert(*function).second) return;
      for (const EffectSite& jump : effects_[*function].jumps) {
        context_.error(jump.position, "{} cannot use {}: the state is already changing", role,
                       jump.what);
      }
      for (const CallSite& call : effects_[*function].calls) forbid(call, jumps, role);
    };
    for (const Machine& machine : context_.program.machines) {
      for (const State& state : machine.states) {
        check(state.exit, "an exit function");
        for (const Handler& handler : state.handlers) {
          if (handler.kind == HandlerKind::Goto)
            check(handler.function, "a 'goto ... with' function");
        }
      }
    }
  }

 private:
  // For each function, one effect of the list that calling it can have, or null.
  using Witnesses = std::vector<const EffectSite*>;

  Witnesses reachable(std::vector<EffectSite> Effects::* list) const {
    Witnesses witnesses(effects_.size());
    std::vector<FunctionIndex> pending;
    for (FunctionIndex index = 0; index < effects_.size(); ++index) {
      if ((effects_[index].*list).empty()) continue;
      witnesses[index] = (effects_[index].*list).data();
      pending.push_back(index);
    }
    for (std::size_t next = 0; next < pending.size(); ++next) {
      for (const FunctionIndex caller : callers_[pending[next]]) {
        if (witnesses[caller] != nullptr) continue;
        witnesses[caller] = witnesses[pending[next]];
        pending.push_back(caller);
      }
    }
    return witnesses;
  }

  void forbid(const CallSite& call, const Witnesses& witnesses, std::string_view role) {
    const EffectSite* effect = witnesses[call.callee];
    if (effect == nullptr) return;
    context_.error(call.position, "{} cannot call '{}', which leads to {} at {}", role,
                   context_.program.functions[call.callee].name, effect->what,
                   context_.program.sources.describe(effect->position));
  }

  // P 1 lets a state run a global function by name.
  void check_global_handlers(const Machine& spec, const Witnesses& acts) {
    const auto check = [&](std::optional<FunctionIndex> function, Position position) {
      if (function && !context_.program.functions[*function].owner) {
        forbid({position, *function}, acts, "a spec");
      }
    };
    for (const State& state : spec.states) {
      check(state.entry, state.position);
      check(state.exit, state.position);
      for (const Handler& handler : state.handlers) check(handler.function, handler.position);
    }
  }

  // `expected` starts as the events that the spec raises itself.
  void warn_of_unobserved_events(const Machine& spec, std::set<EventIndex> expected) {
    expected.insert(spec.observes.begin(), spec.observes.end());
    for (const State& state : spec.states) {
      for (const Handler& handler : state.handlers) {
        if (handler.event == kNullEvent || !expected.insert(handler.event).second) continue;
        context_.reporter.warning(
            handler.position,
            phrase("{} does not observe '{}', so no machine can make this handler run", spec.name,
                   context_.program.events[handler.event].name));
      }
    }
  }

  Context& context_;
  std::vector<Effects> effects_;
  std::vector<std::vector<FunctionIndex>> callers_;
};

}  // namespace

void check_effects(Context& context) {
  EffectChecker checker(context);
  checker.check_specs();
  checker.check_transitions();
}

}  // namespace plateau::frontend
