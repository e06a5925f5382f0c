#include "tests/differential/reference/generator.h"

#include <algorithm>
#include <utility>

#include "tests/differential/reference/code_writer.h"
#include "tests/differential/reference/explorer.h"
#include "tests/differential/reference/plan.h"
#include "tests/differential/reference/random.h"

namespace plateau::reference {
namespace {

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed), plan_(draw_plan(random_)) {}

  Program generate() && {
    if (plan_.uses.bags) program_.bags = static_cast<Collection>(1 + random_.weighted({5, 3, 2}));
    if (plan_.uses.broadcasts) {
      program_.group = random_.percent(70) ? Collection::Set : Collection::Sequence;
    }
    if (plan_.uses.modules) add_bindings();
    for (int event = 0; event < plan_.events; ++event) add_event(event);
    for (const Role& role : plan_.roles) add_machine(role);
    for (int monitor = 0; monitor < plan_.monitors; ++monitor) add_monitor();
    remove_bugs_up_to(random_.weighted({12, 33, 25, 18, 12}));
    if (random_.percent(60)) remove_traps();
    return std::move(program_);
  }

 private:
  void add_bindings() {
    program_.bindings = {{}};
    for (int type = 1; std::cmp_less(type, plan_.roles.size()); ++type) {
      const Role& role = plan_.roles[type];
      program_.bindings.push_back({type, role.through_interface});
      if (role.has_twin && role.twin_through_interface != role.through_interface) {
        program_.bindings.push_back({type, role.twin_through_interface});
      }
    }
    random_.shuffle(program_.bindings);
  }

  void add_event(int event) {
    const Features& uses = plan_.uses;
    auto payload = static_cast<Event::Payload>(
        random_.weighted({4, uses.integers ? 6 : 0, uses.references ? 4 : 0, uses.tuples ? 5 : 0,
                          uses.bags ? 3 : 0}));
    if (event == plan_.request) payload = random_.percent(50) ? Event::Tuple : Event::Reference;
    program_.events.push_back({payload, draw_limit(uses.event_limits)});
  }

  std::optional<Limit> draw_limit(bool is_used) {
    if (!is_used || random_.percent(40)) return std::nullopt;
    return Limit{program_.parts++, random_.between(1, 7), random_.percent(60)};
  }

  void add_machine(const Role& role) {
    const int type = static_cast<int>(program_.machines.size());
    const int first = type == 0 || role.gate ? 1 : 0;
    const int states = role.tick ? 2 : first + 1 + random_.weighted({3, 4, 3, 1});
    CodeWriter writer(program_, plan_, type, first, states, random_);
    Machine machine = {.limit = draw_limit(plan_.uses.queue_limits)};
    if (type == 0) machine.states.push_back(main_start(writer));
    if (role.gate) machine.states.push_back(closed_gate(*role.gate, writer));
    if (role.tick) machine.states = timer_states(role, writer);
    while (std::cmp_less(machine.states.size(), states)) {
      const int index = static_cast<int>(machine.states.size());
      const bool is_retired = role.retires && index > first && index == states - 1;
      machine.states.push_back(is_retired ? uniform(Handler::Ignore) : draw_state(role, writer));
    }
    program_.machines.push_back(std::move(machine));
  }

  State main_start(CodeWriter& writer) {
    State state = uniform(Handler::Ignore);
    state.entry = writer.creations();
    const int target = plan_.roles[0].targets.front();
    if (plan_.roles[target].gate) {
      const Block flood = writer.flood_then_gate(target);
      state.entry.insert(state.entry.end(), flood.begin(), flood.end());
    }
    if (!plan_.roles[target].gate || random_.percent(50)) state.entry.push_back(writer.jump());
    return state;
  }

  State uniform(Handler::Action action) {
    State state;
    for (int event = 0; event < plan_.events; ++event) {
      state.handlers.push_back({program_.parts++, event, action});
    }
    return state;
  }

  // The timer of P's tutorial. The first event of its inbox starts it, and the last cancels it.
  std::vector<State> timer_states(const Role& role, CodeWriter& writer) {
    const auto leads_to = [&](Handler& handler, int state) {
      handler.action = Handler::Do;
      handler.body = {writer.jump_to(state)};
    };
    State idle = uniform(Handler::Ignore);
    State running = uniform(Handler::Ignore);
    running.entry = writer.countdown(*role.tick, 0);
    leads_to(idle.handlers[role.inbox.front()], 1);
    leads_to(running.handlers[*role.tick], 1);
    if (random_.percent(70)) leads_to(running.handlers[role.inbox.back()], 0);
    if (random_.percent(50)) running.handlers[role.inbox.front()].action = Handler::Defer;
    if (random_.percent(50)) running.handlers[role.inbox.front()].body.clear();
    return {std::move(idle), std::move(running)};
  }

  State closed_gate(int gate, CodeWriter& writer) {
    State state = uniform(Handler::Defer);
    state.handlers[gate].action = Handler::Do;
    state.handlers[gate].body.push_back(writer.jump());
    return state;
  }

  State draw_state(const Role& role, CodeWriter& writer) {
    State state = {.entry = writer.entry()};
    for (int event = 0; event < plan_.events; ++event) {
      if (role.serves && event == plan_.request && random_.percent(92)) {
        state.handlers.push_back(
            {.id = program_.parts++, .event = event, .body = writer.answer(event)});
        continue;
      }
      const bool is_expected =
          event != role.ignored && std::count(role.inbox.begin(), role.inbox.end(), event) > 0;
      const int action = random_.weighted({55, 15, plan_.uses.defer ? 28 : 0, 12});
      state.handlers.push_back(draw_handler(
          event, is_expected ? static_cast<Handler::Action>(action) : Handler::Ignore, writer));
    }
    if (plan_.uses.null_events && random_.percent(40)) {
      state.handlers.push_back(draw_handler(kNullEvent, Handler::Do, writer));
    }
    return state;
  }

  Handler draw_handler(int event, Handler::Action action, CodeWriter& writer) {
    Handler handler = {program_.parts++, event, action};
    if (action != Handler::Do) return handler;
    const bool keeps_peer = program_.payload_of(event) == Event::Reference && random_.percent(40);
    if (keeps_peer) handler.variable = kPeer;
    handler.body = writer.reaction(keeps_peer ? kNullEvent : event);
    return handler;
  }

  void add_monitor() {
    const int type = static_cast<int>(program_.machines.size());
    Machine monitor = {.states = std::vector<State>(1 + random_.weighted({2, 4, 4, 1}))};
    CodeWriter writer(program_, plan_, type, 0, static_cast<int>(monitor.states.size()), random_);
    const int surely = random_.below(plan_.events);
    for (int event = 0; event < plan_.events; ++event) {
      if (event == surely || random_.percent(55)) monitor.observes.push_back(event);
    }
    for (State& state : monitor.states) {
      if (plan_.uses.hot_states && random_.percent(45)) state.hot = program_.parts++;
      state.is_cold = plan_.uses.hot_states && !state.hot && random_.percent(50);
      for (const int event : monitor.observes) {
        const auto action = static_cast<Handler::Action>(random_.weighted({70, 15, 0, 15}));
        state.handlers.push_back(draw_handler(event, action, writer));
      }
    }
    // A state that is only passed through.
    const int last = static_cast<int>(monitor.states.size()) - 1;
    if (last > 0 && random_.percent(20)) {
      const int passed = random_.below(last + 1);
      monitor.states[passed].entry = {writer.jump_to((passed + 1) % (last + 1))};
    }
    if (const int bindings = static_cast<int>(program_.bindings.size()); bindings > 0) {
      monitor.watched_bindings = random_.between(1, bindings);
    }
    program_.machines.push_back(std::move(monitor));
  }

  // Nearly every program as drawn fails at once, which tests no prover. Removing just the checks
  // that fail early leaves those that hold, for whatever reason, and those that need long queues.
  void remove_bugs_up_to(int bound) {
    while (bound > 0) {
      const std::optional<Bug> bug = explore(program_, {bound, kStates}).bug;
      if (!bug || !remove_part(program_, bug->culprit)) break;
    }
  }

  // The hot states that are left do cool, and so test the proofs of liveness.
  void remove_traps() {
    constexpr int kBound = 3;
    if (!plan_.uses.hot_states || plan_.monitors == 0) return;
    for (;;) {
      const Exploration exploration = explore(program_, {kBound, kStates});
      const std::optional<Suspect>& suspect = exploration.traps.unexcused;
      if (!suspect || suspect->bound >= exploration.clean_bound + (exploration.exhausted ? 1 : 0))
        break;
      remove_part(program_, exploration.traps.culprit);
    }
  }

  static constexpr std::size_t kStates = 1000;

  Random random_;
  Plan plan_;
  Program program_;
};

}  // namespace

Program generate(std::uint64_t seed) {
  return Generator(seed).generate();
}

}  // namespace plateau::reference
