#include <gtest/gtest.h>

#include "tests/engine/explored.h"

namespace plateau::engine {
namespace {

using testing::TableModel;

// Machines that announce to one monitor.
class ObservedSteps : public ::testing::Test {
 protected:
  static constexpr MachineId kMonitor = 0;

  ObservedSteps() {
    model_.add_machine("Monitor", start_);
    model_.info(kMonitor).is_monitor = true;
  }

  LocalId announcing(MessageId message, LocalId next) {
    const LocalId state = model_.running();
    model_.add_step(
        state,
        {.kind = StepKind::Announce, .next = next, .message = message, .monitors = {kMonitor}});
    return state;
  }

  // An event that leaves the monitor in its first state.
  MessageId idle_event(const std::string& name) {
    const MessageId event = model_.add_event(name);
    model_.add_reaction(start_, event, start_);
    return event;
  }

  // The monitor counts the events up to `most`, where it stays.
  void count(const std::vector<MessageId>& events, int most) {
    LocalId state = start_;
    for (int counted = 0; counted <= most; ++counted) {
      const LocalId next = counted == most ? state : model_.waiting();
      for (const MessageId event : events) model_.add_reaction(state, event, next);
      state = next;
    }
  }

  void add_announcers(const std::vector<MessageId>& events) {
    for (const MessageId event : events)
      model_.add_machine("Of" + std::to_string(event), announcing(event, model_.waiting()));
  }

  std::uint64_t states(Reductions reductions = {}) {
    return explore(model_, 1, reductions).states.back();
  }

  TableModel model_;
  LocalId start_ = model_.waiting();
};

TEST_F(ObservedSteps, ThoseThatCommuteAreTakenInOneOrder) {
  const std::vector events{model_.add_event("A"), model_.add_event("B"), model_.add_event("C")};
  count(events, 5);
  add_announcers(events);
  EXPECT_EQ(states(), 4);
  EXPECT_EQ(states({.commuting_observations = false}), 8);
}

TEST_F(ObservedSteps, AMonitorWithTooManyStatesIsTakenToMindTheOrder) {
  const std::vector events{model_.add_event("A"), model_.add_event("B"), model_.add_event("C")};
  count(events, 5000);
  add_announcers(events);
  EXPECT_EQ(states(), 8);
}

TEST_F(ObservedSteps, TheOnlyMachineThatAMonitorSeesGoesAhead) {
  const MessageId seen = idle_event("Seen");
  const MessageId tick = model_.add_event("Tick");
  model_.add_machine("Observed", announcing(seen, announcing(seen, model_.waiting())));
  const MachineId sink = model_.add_machine("Sink", model_.ignoring({tick}));
  model_.add_machine("Left", model_.sending(sink, {tick}, model_.waiting()));
  model_.add_machine("Right", model_.sending(sink, {tick}, model_.waiting()));
  EXPECT_LT(states({.commuting_observations = false}), states({.observed_steps = false}));
}

TEST_F(ObservedSteps, AnOrderThatMattersOnlyAfterALateMessageIsTried) {
  const MessageId idle = idle_event("Idle");
  const MessageId close = model_.add_event("Close");
  const MessageId use = idle_event("Use");
  const LocalId closed = model_.ignoring({idle, close});
  model_.add_reaction(start_, close, closed);
  model_.add_reaction(closed, use, model_.failed());
  const MessageId tick = model_.add_event("Tick");
  const MachineId sink = model_.add_machine("Sink", model_.waiting());
  // The message is learnt only once the machine has taken one from its queue.
  const LocalId asleep = model_.waiting();
  model_.add_reaction(asleep, tick, announcing(close, model_.waiting()));
  const MachineId closer = model_.add_machine("Closer", asleep);
  model_.add_machine("Waker", announcing(idle, model_.sending(closer, {tick}, model_.waiting())));
  model_.add_machine("User", announcing(use, model_.sending(sink, {tick}, model_.waiting())));
  EXPECT_EQ(explore(model_, 1, Reductions{}).error_bound, 1);
}

TEST_F(ObservedSteps, AnEndlessAnnouncerDoesNotStarveTheOthers) {
  const MessageId idle = idle_event("Idle");
  const MessageId fatal = model_.add_event("Fatal");
  model_.add_reaction(start_, fatal, model_.failed());
  add_announcers({fatal});
  const LocalId looping = model_.running();
  model_.add_step(looping, {.next = announcing(idle, looping)});
  model_.add_machine("Endless", looping);
  EXPECT_EQ(explore(model_, 1, Reductions{}).error_bound, 0);
}

TEST_F(ObservedSteps, AStepThatAMonitorMayRefuseDoesNotHoldUpTheOthers) {
  model_.info(kMonitor).may_assume = true;
  const MessageId tick = model_.add_event("Tick");
  const MachineId sink = model_.add_machine("Sink", model_.waiting());
  model_.add_machine("Failing", model_.sending(sink, {tick}, model_.failed()));
  add_announcers({model_.add_event("Refused")});
  EXPECT_EQ(explore(model_, 1, Reductions{}).error_bound, 1);
}

TEST_F(ObservedSteps, TheReductionKnowsWhichUnseenObservationMightUndoAChoice) {
  const MessageId first = idle_event("First");
  const MessageId second = idle_event("Second");
  const LocalId later = announcing(first, model_.waiting());
  add_announcers({first, second});
  const MachineId idle = model_.add_machine("Idle", model_.waiting());
  Budget budget;
  Pace pace{budget};
  Exploration exploration(model_, {.reductions = Reductions{}}, pace);
  exploration.search().advance();
  const System system = exploration.system();
  EXPECT_FALSE(system.reduction->would_surprise(1, kMonitor, first));
  EXPECT_TRUE(system.reduction->would_surprise(1, kMonitor, second));
  EXPECT_TRUE(system.reduction->would_surprise(idle, kMonitor, first));
  EXPECT_FALSE(system.reduction->has_surprise());
  Automaton& other = system.automata[system.automata.slot_of(2)];
  other.moves(other.index_of(later));
  EXPECT_TRUE(system.reduction->has_surprise());
}

}  // namespace
}  // namespace plateau::engine
