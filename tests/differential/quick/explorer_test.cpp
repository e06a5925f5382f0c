// The reference is trusted, so its own rules are pinned on programs small enough to follow by hand.
#include "tests/differential/reference/explorer.h"

#include <gtest/gtest.h>

#include <utility>
#include <vector>

#include "tests/differential/reference/atomic_run.h"

namespace plateau::reference {
namespace {

constexpr int kEventsByHand = 4;

Statement announce(int event) {
  return {.kind = Statement::Announce, .event = event};
}

Statement send(int variable, int event) {
  return {.kind = Statement::Send, .variable = variable, .event = event};
}

Statement create(int type) {
  return {.kind = Statement::Create, .variable = kReferences + type, .index = type};
}

Statement go_to(int state) {
  return {.kind = Statement::Goto, .index = state};
}

// It ignores every event that it is given no handler for.
State state_of(Block entry, std::vector<Handler> handlers = {}) {
  for (int event = 0; event < kEventsByHand; ++event) {
    handlers.push_back({.event = event, .action = Handler::Ignore});
  }
  return {.entry = std::move(entry), .handlers = std::move(handlers)};
}

Machine running(Block entry, std::vector<Handler> handlers = {}) {
  return {.states = {state_of(std::move(entry), std::move(handlers))}};
}

Exploration explore_all(std::vector<Machine> machines) {
  const Program program = {.events = std::vector<Event>(kEventsByHand),
                           .machines = std::move(machines)};
  return explore(program, {4, 1000});
}

// Whether a monitor can see these events in this order.
bool can_be_seen(const std::vector<int>& order, std::vector<Machine> machines) {
  Machine monitor = {.observes = order};
  for (const int event : order) {
    const int next = static_cast<int>(monitor.states.size()) + 1;
    monitor.states.push_back(state_of({}, {{.event = event, .body = {go_to(next)}}}));
  }
  monitor.states.push_back(state_of({{.kind = Statement::Assert}}));
  machines.push_back(std::move(monitor));
  return explore_all(std::move(machines)).bug.has_value();
}

// Hot until it sees event 0, and then at once again.
Machine waiting_monitor() {
  Machine monitor = {
      .states = {state_of({}, {{.event = 0, .body = {go_to(1)}}}), state_of({go_to(0)})},
      .observes = {0}};
  monitor.states[0].hot = 0;
  return monitor;
}

TEST(Explorer, LetsACreatorRunOnBeforeTheNewMachineStarts) {
  const std::vector machines = {running({create(1), announce(0)}), running({announce(1)})};
  EXPECT_TRUE(can_be_seen({0, 1}, machines));
  EXPECT_FALSE(can_be_seen({1, 0}, machines));
}

TEST(Explorer, ShowsTheNextSendToMonitorsTogetherWithAnEnqueue) {
  const std::vector machines = {
      running({create(1), send(kReferences + 1, 0), send(kReferences + 1, 1)}),
      running({}, {{.event = 0, .body = {announce(2)}}})};
  EXPECT_TRUE(can_be_seen({1, 2}, machines));
  EXPECT_FALSE(can_be_seen({2, 1}, machines));
}

TEST(Explorer, MayEnqueueTwoSendsInAnotherOrderThanTheyWereSeenIn) {
  EXPECT_TRUE(can_be_seen({0, 1, 3, 2}, {running({create(1), create(2), send(kReferences + 1, 0)}),
                                         running({}, {{.event = 0, .body = {announce(2)}},
                                                      {.event = 1, .body = {announce(3)}}}),
                                         running({send(kReferences + 1, 1)})}));
}

TEST(Explorer, MayRunANullHandlerAfterAMessageHasCome) {
  const Machine sleeper = {
      .states = {state_of({}, {{.event = 0, .body = {go_to(1)}},
                               {.event = kNullEvent, .body = {announce(2), go_to(1)}}}),
                 state_of({})}};
  EXPECT_TRUE(
      can_be_seen({1, 2}, {running({create(1), send(kReferences + 1, 0), announce(1)}), sleeper}));
}

TEST(Explorer, TellsALoopThatAChoiceLeavesFromASpin) {
  const Statement again = {
      .kind = Statement::If, .condition = {Condition::Coin}, .body = {go_to(0)}};
  EXPECT_TRUE(can_be_seen({0, 0, 0}, {running({announce(0), again})}));
  EXPECT_THROW(explore_all({running({announce(0), go_to(0)})}), Spin);
}

TEST(Explorer, FindsATrapUnlessAStepPassesThroughACoolState) {
  EXPECT_TRUE(explore_all({running({send(kSelf, 1)}, {{.event = 1, .body = {send(kSelf, 1)}}}),
                           waiting_monitor()})
                  .traps.certain);
  EXPECT_FALSE(explore_all({running({send(kSelf, 0)}, {{.event = 0, .body = {send(kSelf, 0)}}}),
                            waiting_monitor()})
                   .traps.possible);
}

TEST(Explorer, IsNotCertainOfATrapThatMeetsTheBoundOrAnAssumption) {
  const Traps flooding =
      explore_all({running({send(kSelf, 1), go_to(0)}), waiting_monitor()}).traps;
  EXPECT_TRUE(flooding.unexcused && !flooding.certain);
  const Traps stuck =
      explore_all({running({{.kind = Statement::Assume}}), waiting_monitor()}).traps;
  EXPECT_TRUE(stuck.possible && !stuck.unexcused);
}

}  // namespace
}  // namespace plateau::reference
