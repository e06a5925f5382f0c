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
    for (int event = 0; event < plan_.events; ++event) add_event();
    for (const Role& role : plan_.roles) add_machine(role);
    for (int monitor = 0; monitor < plan_.monitors; ++monitor) add_monitor();
    remove_bugs_up_to(random_.weighted({12, 33, 25, 18, 12}));
    return std::move(program_);
  }

 private:
  void add_event() {
    const auto payload = static_cast<Event::Payload>(
        random_.weighted({4, plan_.uses.integers ? 6 : 0, plan_.uses.references ? 4 : 0}));
    program_.events.push_back({payload, draw_limit(plan_.uses.event_limits)});
  }

  std::optional<Limit> draw_limit(bool is_used) {
    if (!is_used || random_.percent(40)) return std::nullopt;
    return Limit{program_.parts++, random_.between(1, 7), random_.percent(60)};
  }

  void add_machine(const Role& role) {
    const int type = static_cast<int>(program_.machines.size());
    const int first = type == 0 || role.gate ? 1 : 0;
    const int states = first + 1 + random_.weighted({3, 4, 3, 1});
    CodeWriter writer(program_, plan_, type, first, states, random_);
    Machine machine = {.limit = draw_limit(plan_.uses.queue_limits)};
    if (type == 0) machine.states.push_back(main_start(writer));
    if (role.gate) machine.states.push_back(closed_gate(*role.gate, writer));
    while (std::cmp_less(machine.states.size(), states)) {
      machine.states.push_back(draw_state(role, writer));
    }
    program_.machines.push_back(std::move(machine));
  }

  State main_start(CodeWriter& writer) {
    State state = {.entry = writer.creations()};
    const int target = plan_.roles[0].targets.front();
    if (plan_.roles[target].gate) {
      const Block flood = writer.flood_then_gate(target);
      state.entry.insert(state.entry.end(), flood.begin(), flood.end());
    }
    if (!plan_.roles[target].gate || random_.percent(50)) state.entry.push_back(writer.jump());
    for (int event = 0; event < plan_.events; ++event) {
      state.handlers.push_back({program_.parts++, event, Handler::Ignore});
    }
    return state;
  }

  State closed_gate(int gate, CodeWriter& writer) {
    State state;
    for (int event = 0; event < plan_.events; ++event) {
      state.handlers.push_back({program_.parts++, event, Handler::Defer});
    }
    state.handlers[gate].action = Handler::Do;
    state.handlers[gate].body.push_back(writer.jump());
    return state;
  }

  State draw_state(const Role& role, CodeWriter& writer) {
    State state = {.entry = writer.entry()};
    for (int event = 0; event < plan_.events; ++event) {
      const bool is_expected = std::count(role.inbox.begin(), role.inbox.end(), event) > 0;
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
    Machine monitor = {.states = std::vector<State>(random_.between(1, 3))};
    CodeWriter writer(program_, plan_, type, 0, static_cast<int>(monitor.states.size()), random_);
    const int surely = random_.below(plan_.events);
    for (int event = 0; event < plan_.events; ++event) {
      if (event == surely || random_.percent(55)) monitor.observes.push_back(event);
    }
    for (State& state : monitor.states) {
      if (plan_.uses.hot_states && random_.percent(45)) state.hot = program_.parts++;
      for (const int event : monitor.observes) {
        const Handler::Action action = random_.percent(75) ? Handler::Do : Handler::Ignore;
        state.handlers.push_back(draw_handler(event, action, writer));
      }
    }
    program_.machines.push_back(std::move(monitor));
  }

  // Nearly every program as drawn fails at once, which tests no prover. Removing just the checks
  // that fail early leaves those that hold, for whatever reason, and those that need long queues.
  void remove_bugs_up_to(int bound) {
    constexpr std::size_t kStates = 1000;
    while (bound > 0) {
      const std::optional<Bug> bug = explore(program_, {bound, kStates}).bug;
      if (!bug || !remove_part(program_, bug->culprit)) break;
    }
  }

  Random random_;
  Plan plan_;
  Program program_;
};

}  // namespace

Program generate(std::uint64_t seed) {
  return Generator(seed).generate();
}

}  // namespace plateau::reference
