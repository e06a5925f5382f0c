#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/search/exploration.h"
#include "engine/search/shortest_path.h"
#include "tests/engine/explored.h"
#include "tests/engine/table_model.h"
#include "tests/engine/threads.h"

namespace plateau::engine {
namespace {

using ::testing::ElementsAre;
using testing::TableModel;

TEST(Search, CountsThePingFloodAtEachBound) {
  TableModel model = testing::ping_flood();
  EXPECT_THAT(explore(model, 7).states, ElementsAre(1, 2, 3, 4, 19, 24, 29, 34));
}

TEST(Search, CountsAreTheSameOnAnyNumberOfThreads) {
  for (const int threads : {1, 2, 7}) {
    TableModel model = flooded_pairs(4);
    const Explored result = testing::with_threads(threads, [&] { return explore(model, 4); });
    // Each of four queues is any word of two letters up to the bound.
    EXPECT_THAT(result.states, ElementsAre(1, 81, 2'401, 50'625, 923'521));
    // Of the 31 words, 15 take either send and 30 a dequeue. No transition is taken twice.
    EXPECT_EQ(result.transitions, 4 * (15 * 2 + 30) * 31 * 31 * 31);
  }
}

TEST(Search, StatesWiderThanOneWordAreCountedExactly) {
  // A token goes once round forty machines.
  constexpr MachineId kMachines = 40;
  TableModel model;
  const MessageId token = model.add_event("Token");
  model.add_machine("First", model.sending(1, {token}, model.ignoring({token})));
  for (MachineId machine = 1; machine < kMachines; ++machine) {
    const LocalId idle = model.waiting();
    model.add_reaction(idle, token,
                       model.sending((machine + 1) % kMachines, {token}, model.waiting()));
    model.add_machine("Node" + std::to_string(machine), idle);
  }
  const Explored result = explore(model, 1);
  EXPECT_EQ(result.states[1], (2 * kMachines) + 1);
  EXPECT_FALSE(result.blocked);
}

TEST(Search, ABatchWithVeryManySuccessorsLosesNone) {
  constexpr std::uint64_t kEvents = 300;
  TableModel model;
  std::vector<MessageId> events(kEvents);
  for (MessageId& event : events) event = model.add_event("E");
  model.add_machine("Source", model.flooding(1, events));
  model.add_machine("Sink", model.ignoring(events));
  const Explored result = explore(model, 2);
  EXPECT_THAT(result.states, ElementsAre(1, 1 + kEvents, 1 + kEvents + (kEvents * kEvents)));
  // Each queue but the empty one comes from one send, and has one dequeue.
  EXPECT_EQ(result.transitions, 2 * (result.states.back() - 1));
}

TEST(Search, AMachineWithManyLocalStatesIsAskedOnlyWhatIsNeeded) {
  // A tree: each inner node sends itself one of two events, and takes it to go to that child.
  // A bystander doubles the states, so that a batch asks most questions twice.
  constexpr std::uint32_t kInner = (1 << 13) - 1;
  TableModel model;
  const std::vector<MessageId> events = {model.add_event("Left"), model.add_event("Right")};
  for (std::uint32_t node = 0; node < 2 * kInner + 1; ++node) model.running();
  for (LocalId node = 0; node < kInner; ++node) {
    const LocalId waiting = model.waiting();
    for (const MessageId event : events) {
      model.add_send(node, 0, event, waiting);
      model.add_reaction(waiting, event, 2 * node + 1 + event);
    }
  }
  model.add_machine("Tree", 0);
  const LocalId idle = model.running();
  model.add_step(idle, {StepKind::Local, model.waiting()});
  model.add_machine("Bystander", idle);
  for (const int threads : {1, 3}) {
    testing::with_threads(threads, [&] {
      Automata automata(model);
      Queues queues(automata, nullptr, nullptr);
      Budget budget;
      Pace pace{budget};
      Search search({automata, queues}, 1, 1, pace);
      while (!search.finished()) search.advance();
      EXPECT_EQ(search.store().size(), 2 * (4 * kInner + 1));
      EXPECT_EQ(automata[0].local_count(), 3 * kInner + 2);
      EXPECT_EQ(automata.interpretations(), 4 * kInner + 1);
    });
  }
}

TEST(Search, AnAssertedCountFailsOnlyOnceTheBoundHasRoomForIt) {
  for (const bool reduce : {false, true}) {
    TableModel model;
    const MessageId tick = model.add_event("Tick", CountLimit{3, true});
    model.add_machine("Source", model.flooding(1, {tick}));
    model.add_machine("Sink", model.ignoring({tick}));
    EXPECT_EQ(explore(model, 9, reduce ? std::optional(Reductions{}) : std::nullopt).error_bound,
              4);
  }
}

TEST(Search, ASendPastAnAssumedCountIsNeitherBlockedNorADeadlock) {
  TableModel model;
  const MessageId tick = model.add_event("Tick", CountLimit{2, false});
  model.add_machine("Source", model.flooding(1, {tick}));
  model.add_machine("Stuck", model.add_state(Status::Waiting, true));
  const Explored result = explore(model, 2);
  EXPECT_THAT(result.states, ElementsAre(1, 2, 3));
  EXPECT_FALSE(result.blocked);
  EXPECT_FALSE(result.error_bound);
}

TEST(Search, ARunThatEndsInAStateThatMustNotEndIsAnError) {
  TableModel model;
  const MessageId tick = model.add_event("Tick");
  model.add_machine("Source", model.sending(1, {tick, tick}, model.waiting()));
  model.add_machine("Stuck", model.add_state(Status::Waiting, true));
  EXPECT_EQ(explore(model, 5).error_bound, 2);
}

TEST(Search, AHaltedMachineSwallowsEverySend) {
  TableModel model;
  const MessageId tick = model.add_event("Tick");
  model.add_machine("Source", model.flooding(1, {tick}));
  const LocalId halting = model.running();
  model.add_step(halting, {StepKind::Halt, model.add_state(Status::Halted)});
  model.add_machine("Sink", halting);
  EXPECT_THAT(explore(model, 2).states, ElementsAre(2, 3, 4));
}

TEST(ShortestPath, IsTheSameShortestRunOnAnyNumberOfThreads) {
  for (const int threads : {1, 5}) {
    TableModel model = flooded_pairs(3);
    const MessageId a = 0;
    const MessageId b = 1;
    model.add_machine("Source", model.flooding(7, {a, b}));
    LocalId judge = model.failed();
    for (const MessageId expected : {a, b, b}) {
      const LocalId before = model.waiting();
      model.add_reaction(before, expected, judge);
      judge = before;
    }
    model.add_machine("Judge", judge);

    const std::optional<ErrorPath> found = testing::with_threads(threads, [&] {
      Budget budget;
      Pace pace{budget};
      Exploration exploration(model, {}, pace);
      return shortest_path(exploration.system(), 2, UINT64_MAX, pace).found;
    });
    ASSERT_TRUE(found);
    std::string run;
    for (const PathStep& step : found->path) run += step.step ? "AB"[*step.step] : '-';
    EXPECT_EQ(run, "AB-B--");
  }
}

TEST(Search, StopsWhenTheBudgetRefusesMemory) {
  TableModel model = flooded_pairs(4);
  Budget budget([](std::size_t bytes) { return bytes < 100'000; });
  Pace pace{budget};
  Exploration exploration(model, {.bound = 4}, pace);
  const auto finish = [&] {
    while (!exploration.search().finished()) exploration.search().advance();
  };
  EXPECT_THROW(finish(), OutOfBudget);
  EXPECT_EQ(budget.reason(), StopReason::Memory);
}

}  // namespace
}  // namespace plateau::engine
