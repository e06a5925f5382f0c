#include "frontend/simulate/execution.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/frontend/analyse/loaded_main.h"

namespace plateau::frontend {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Optional;

Execution execution_of(const std::string& text) {
  const LoadedMain loaded(text);
  return Execution(compile(*loaded.program, loaded.test));
}

const Chooser kFirstAlternative = [](std::uint32_t) { return 0; };

constexpr const char* kGreeting = R"(enum Mood { Glad, Sad }
event Hello: (mood: Mood, text: string);
spec Counter observes Hello { var n: int; start state S { on Hello do { n = n + 1; } } }
machine Main { var peer: machine; var pick: int;
  start state S { entry { print "up"; peer = new Peer(); pick = choose(3);
    send peer, Hello, (mood = Sad, text = "a\"b"); print format("sent {0}", pick); goto Done; } }
  state Done {} }
machine Peer { start state Idle {
  on Hello goto Greeted; } state Greeted {} })";

TEST(Execution, ARecordTellsAStepInTheProgramsTerms) {
  Execution run = execution_of(kGreeting);
  EXPECT_THAT(run.start_effects().at(0).output, ElementsAre("up"));
  StepRecord record;
  ASSERT_EQ(run.follow({"Main", {}}, &record), std::nullopt);
  EXPECT_EQ(record.action, Action::Create);
  EXPECT_EQ(record.others.at(0).state_after, "Idle");

  ASSERT_EQ(run.follow({"Main", {2}}, &record), std::nullopt);
  EXPECT_EQ(record.action, Action::Observe);
  EXPECT_EQ(record.target, "Peer(1)");
  EXPECT_EQ(record.payload, R"((mood = Sad, text = "a\"b"))");
  EXPECT_EQ(to_string(record.place), "main.p:6:5");
  EXPECT_EQ(record.choices.at(0).value, "2");
  EXPECT_EQ(record.others.at(0).machine, "Counter");
  EXPECT_EQ(record.others.at(0).changes.at(0).after, "1");
  EXPECT_EQ(record.actor.changes.at(0).name, "pick");

  ASSERT_EQ(run.follow({"Main", {}}, &record), std::nullopt);
  EXPECT_EQ(record.action, Action::Send);
  EXPECT_EQ(record.actor.state_after, "Done");

  EXPECT_THAT(record.actor.output, ElementsAre("sent 2"));
  EXPECT_THAT(run.queued_events(run.changed_queue().value()), ElementsAre("Hello"));

  const std::uint64_t sent = record.message_number;
  ASSERT_EQ(run.follow({"Peer(1)", {}}, &record), std::nullopt);
  EXPECT_EQ(record.action, Action::Dequeue);
  EXPECT_EQ(record.message_number, sent);
  EXPECT_EQ(record.place.line, 9);
  EXPECT_EQ(run.snapshot().back().state, "Greeted");
  EXPECT_EQ(run.longest_queue(), 1);
  EXPECT_THAT(run.enabled(), IsEmpty());
  EXPECT_FALSE(run.error());

  run.restart();
  EXPECT_EQ(run.machine_count(), 2);
  EXPECT_EQ(run.longest_queue(), 0);
}

TEST(Execution, AStepThatDoesNotFitSaysWhyAndChangesNothing) {
  Execution run = execution_of(kGreeting);
  EXPECT_THAT(run.follow({"Peer(1)", {}}), Optional(HasSubstr("no machine Peer(1)")));
  EXPECT_THAT(run.follow({"Counter", {}}), Optional(HasSubstr("is a spec")));
  EXPECT_THAT(run.follow({"Main", {0}}), Optional(HasSubstr("makes 0 choices, not the 1")));
  ASSERT_EQ(run.follow({"Main", {}}), std::nullopt);
  EXPECT_THAT(run.follow({"Peer(1)", {}}), Optional(HasSubstr("nothing that it can dequeue")));
  EXPECT_THAT(run.follow({"Main", {}}), Optional(HasSubstr("more choices")));
  EXPECT_THAT(run.follow({"Main", {3}}), Optional(HasSubstr("a choice among 3")));
  EXPECT_THAT(run.follow({"Main", {1, 1}}), Optional(HasSubstr("makes 1 choices")));
  EXPECT_EQ(run.snapshot(0).variables.at(1).value, "0");
  EXPECT_EQ(run.follow({"Main", {1}}), std::nullopt);
}

TEST(Execution, AChoiceThatFailsAnAssumptionCanBeMadeAgain) {
  Execution run = execution_of(
      "machine Main { var n: int; start state S { entry { n = choose(2) + 1; assume n == 2; } } }");
  EXPECT_EQ(run.step(0, kFirstAlternative), StepResult::Disabled);
  EXPECT_EQ(run.snapshot(0).variables.at(0).value, "0");
  ASSERT_THAT(run.enabled(), ElementsAre(0));
  EXPECT_EQ(run.step(0, [](std::uint32_t) { return 1; }), StepResult::Taken);
}

TEST(Execution, ASendPastAnAssumedCountWaitsForADequeue) {
  Execution run = execution_of(R"(event E assume 1;
    machine Main { start state S { entry { var p: machine; p = new Peer(); send p, E; send p, E; } } }
    machine Peer { start state S { ignore E; } })");
  run.step(0, kFirstAlternative);
  run.step(0, kFirstAlternative);
  EXPECT_EQ(run.step(0, kFirstAlternative), StepResult::Disabled);
  ASSERT_THAT(run.enabled(), ElementsAre(1));
  run.step(1, kFirstAlternative);
  EXPECT_THAT(run.enabled(), ElementsAre(0));
}

TEST(Execution, ALoopIsABugOnlyIfNoChoiceLeavesIt) {
  Execution trapped =
      execution_of("machine Main { start state S { entry { while ($ || true) {} } } }");
  trapped.step(0, kFirstAlternative);
  EXPECT_EQ(trapped.error().value().kind, ErrorKind::Spin);

  Execution leavable = execution_of("machine Main { start state S { entry { while ($) {} } } }");
  int turns = 0;
  leavable.step(0, [&](std::uint32_t) { return ++turns < 1000 ? 1 : 0; });
  EXPECT_FALSE(leavable.error());
}

TEST(Execution, ALimitEndsTheRunButIsNoBug) {
  Execution run = execution_of("machine Main { start state S { entry { new Main(); } } }");
  while (!run.enabled().empty()) run.step(run.enabled().back(), kFirstAlternative);
  EXPECT_EQ(run.error().value().kind, ErrorKind::Limit);
  EXPECT_FALSE(run.found_bug());
}

}  // namespace
}  // namespace plateau::frontend
