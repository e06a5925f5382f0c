#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/engine/explored.h"

namespace plateau::engine {
namespace {

using ::testing::ElementsAre;
using testing::TableModel;

constexpr Reductions kLoneSteps{false, false, false};

TEST(Reduction, TakesDequeuesFirst) {
  TableModel model = flooded_pairs(4);
  const Explored result = explore(model, 4, kLoneSteps);
  EXPECT_EQ(result.states.back(), 1 + (4 * 2));
  EXPECT_FALSE(result.blocked);
}

TEST(Reduction, DoesNotInterleaveTheSendsOfSoleSenders) {
  TableModel model;
  const MessageId tick = model.add_event("Tick");
  for (MachineId pair = 0; pair < 5; ++pair) {
    model.add_machine("Source" + std::to_string(pair),
                      model.sending((2 * pair) + 1, {tick, tick, tick}, model.waiting()));
    model.add_machine("Sink" + std::to_string(pair), model.ignoring({tick}));
  }
  EXPECT_EQ(explore(model, 1, kLoneSteps).states.back(), 1 + (5 * 3 * 2));
}

TEST(Reduction, AMachineThatAGreaterBoundLetsGoAloneTakesAllItsSteps) {
  TableModel model;
  const MessageId tick = model.add_event("Tick");
  model.add_machine("Early", model.sending(2, {tick}, model.waiting()));
  const LocalId choosing = model.running();
  model.add_send(choosing, 3, tick, model.waiting());
  model.add_send(choosing, 4, tick, model.waiting());
  model.add_machine("Late", model.sending(3, {tick}, choosing));
  for (const char* name : {"First", "Second", "Third"}) model.add_machine(name, model.waiting());
  // Under bound 1, Late's choice is blocked in part, and Early goes first. Under bound 2, Late goes
  // first, with both sends; then Early, which gives one more state.
  EXPECT_THAT(explore(model, 2, kLoneSteps).states, ElementsAre(1, 4, 7));
}

TEST(Reduction, IsNotSurprisedByTheSenderThatItReliedOn) {
  TableModel model;
  const MessageId tick = model.add_event("Tick");
  model.add_machine("Source", model.sending(1, {tick, tick}, model.waiting()));
  model.add_machine("Sink", model.ignoring({tick}));
  model.add_machine("Stuck", model.running());
  EXPECT_EQ(explore(model, 1, kLoneSteps).transitions, 4);
}

TEST(Reduction, KnowsWhichUnseenSendWouldUndoAChoice) {
  TableModel model;
  const MessageId tick = model.add_event("Tick");
  const MachineId source = model.add_machine("Source", model.sending(1, {tick}, model.waiting()));
  const MachineId sink = model.add_machine("Sink", model.ignoring({tick}));
  const MachineId idle = model.add_machine("Idle", model.waiting());
  model.add_machine("Busy", model.flooding(3, {tick}));
  Budget budget;
  Pace pace{budget};
  Exploration exploration(model, {.reductions = Reductions{}}, pace);
  exploration.search().advance();
  const Reduction& reduction = *exploration.system().reduction;
  EXPECT_TRUE(reduction.would_surprise(idle, sink, tick));
  EXPECT_FALSE(reduction.would_surprise(source, sink, tick));
  EXPECT_FALSE(reduction.would_surprise(source, idle, tick));
}

TEST(Reduction, FindsARaceWithASenderThatItMeetsLate) {
  TableModel model;
  const MessageId early = model.add_event("Early");
  const MessageId late = model.add_event("Late");
  const MessageId wake = model.add_event("Wake");
  const LocalId sleeping = model.waiting();
  model.add_reaction(sleeping, wake, model.sending(2, {late}, model.waiting()));
  const LocalId first = model.waiting();
  model.add_reaction(first, early, model.ignoring({late}));
  model.add_reaction(first, late, model.failed());
  model.add_machine("Sleeper", sleeping);
  model.add_machine("Eager", model.sending(2, {early}, model.waiting()));
  model.add_machine("Judge", first);
  model.add_machine("Waker", model.sending(0, {wake}, model.waiting()));
  EXPECT_EQ(explore(model, 3, kLoneSteps).error_bound, 1);
}

TEST(Reduction, AnEndlessMachineDoesNotStarveTheOthers) {
  TableModel model;
  const MessageId tick = model.add_event("Tick");
  const LocalId spinning = model.running();
  model.add_step(spinning, {StepKind::Local, spinning});
  model.add_machine("Spinner", spinning);
  model.add_machine("Source", model.flooding(2, {tick}));
  model.add_machine("Sink", model.ignoring({tick}));
  model.add_machine("Faulty", model.sending(0, {tick}, model.failed()));
  EXPECT_EQ(explore(model, 3, kLoneSteps).error_bound, 1);
}

TEST(Reduction, AnEndlessExchangeDoesNotStarveTheOthers) {
  TableModel model;
  const MessageId ball = model.add_event("Ball");
  const auto returning = [&](MachineId partner) {
    const LocalId waiting = model.waiting();
    model.add_reaction(waiting, ball, model.sending(partner, {ball}, waiting));
    return waiting;
  };
  model.add_machine("Server", model.sending(2, {ball}, model.sending(1, {ball}, returning(1))));
  model.add_machine("Receiver", returning(0));
  const LocalId asleep = model.waiting();
  model.add_step(asleep, {.next = model.failed()});
  const LocalId idle = model.waiting();
  model.add_reaction(idle, ball, asleep);
  model.info(model.add_machine("Sleeper", idle)).has_null_steps = true;
  EXPECT_TRUE(explore(model, 2, Reductions{}).error_bound);
}

TEST(Strides, StoreNoStateBetweenASendAndItsDequeue) {
  TableModel model = flooded_pairs(4);
  EXPECT_EQ(explore(model, 4, Reductions{}).states.back(), 1);
}

TEST(Strides, EndAtAnError) {
  TableModel model;
  const MessageId tick = model.add_event("Tick", CountLimit{0, true});
  model.add_machine("Source", model.sending(1, {tick}, model.waiting()));
  model.add_machine("Sink", model.ignoring({tick}));
  EXPECT_EQ(explore(model, 2, Reductions{}).error_bound, 1);
}

// Two clients with a server each. A server's other sender waits for that server.
TableModel servers_with_waiting_rivals() {
  TableModel model;
  const MessageId ask = model.add_event("Ask");
  const MessageId answer = model.add_event("Answer");
  for (MachineId pair = 0; pair < 3; ++pair) {
    const MachineId server = (3 * pair) + 2;
    const LocalId asleep = model.waiting();
    model.add_reaction(asleep, answer, model.sending(server, {ask}, model.waiting()));
    model.add_machine("Eager" + std::to_string(pair),
                      model.sending(server, {ask, ask, ask}, model.waiting()));
    model.add_machine("Rival" + std::to_string(pair), model.sending(server, {ask}, asleep));
    model.add_machine("Server" + std::to_string(pair), model.ignoring({ask}));
  }
  return model;
}

TEST(PersistentSets, KeepApartGroupsThatDoNotTalk) {
  TableModel model = servers_with_waiting_rivals();
  const Explored alone = explore(model, 1, Reductions{true, false, false});
  EXPECT_EQ(alone.states.back(), 8 * 8 * 8);
  EXPECT_LT(explore(model, 1, Reductions{}).states.back(), 30);
}

}  // namespace
}  // namespace plateau::engine
