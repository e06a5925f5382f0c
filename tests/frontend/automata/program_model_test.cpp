#include "frontend/automata/program_model.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "frontend/automata/reports.h"
#include "frontend/compile.h"
#include "tests/frontend/analyse/loaded_main.h"

namespace plateau::frontend {
namespace {

using engine::Status;
using engine::StepKind;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::IsEmpty;

struct Modelled {
  engine::Budget budget;
  LoadedMain loaded;
  ProgramModel model;
  engine::LocalId start;

  explicit Modelled(const std::string& text, const ModelOptions& options = {})
      : loaded("event A; event B; event N: int;\n" + text),
        model(compile(*loaded.program, loaded.test), options, budget),
        start(model.starts().front().local) {}

  // The local states that Main and its children reach without a dequeue, up to a number.
  std::size_t explore(std::size_t most = 1000) {
    std::vector<engine::LocalId> found{start};
    std::set<engine::LocalId> seen{start};
    for (std::size_t i = 0; i < found.size() && found.size() < most; ++i) {
      for (const engine::Step& step : model.steps(found[i])) {
        if (seen.insert(step.next).second) found.push_back(step.next);
      }
    }
    return found.size();
  }
};

std::string main_entry(const std::string& statements) {
  return "machine Main { var x: int; start state S { entry { " + statements +
         " } on N do (n: int) { assert n >= 0; } } }";
}

TEST(ProgramModel, AMachineThatSendsOneOfTwoEventsForeverHasOneLocalState) {
  Modelled one(main_entry("while (true) { if ($) send this, A; else send this, B; }"),
               {.reduce = false});
  const std::vector<engine::Step> steps = one.model.steps(one.start);
  ASSERT_EQ(steps.size(), 2);
  EXPECT_EQ(one.model.describe_message(steps[0].message), "B");
  EXPECT_EQ(one.model.describe_message(steps[1].message), "A");
  EXPECT_EQ(one.explore(), 1);
}

TEST(ProgramModel, EqualOutcomesAreMergedAndKeepTheirFirstChoices) {
  Modelled one(main_entry("send this, N, choose(6) / 3;"));
  EXPECT_EQ(one.model.steps(one.start).size(), 2);
  EXPECT_THAT(one.model.schedule({{0, one.start, 1}}), ElementsAre(ScheduledStep{"Main", {3}}));
}

// Lists that are empty, repeat themselves, span batches, fail, or pass the limit on paths.
TEST(ProgramModel, ManyQuestionsAtOnceGetTheAnswersAndEffortsOfEachAlone) {
  Modelled one(R"(machine Main { var x: int; var y: int;
    start state S { entry { x = choose(9); send this, N, x;
      if (x == 8) { y = choose(2); assert y == 0; y = choose(150); y = y + choose(10000); }
      y = choose(1 + x * 20) / 2; assert y != 7; if (y > 2) send this, N, y % 3; }
      on N do (n: int) { y = y % 5 + n; if (y == 3) send this, A; } defer A; } })",
               {.reduce = false});
  std::vector<engine::LocalId> states{one.start};
  std::set<engine::LocalId> seen{one.start};
  std::set<engine::MessageId> messages;
  std::size_t lists = 0;
  for (std::size_t first = 0; first < states.size(); ++lists) {
    engine::StepLists found;
    one.model.steps_of_all(std::span(states).subspan(first), found);
    std::size_t next = 0;
    for (const engine::StepLists::List& list : found.lists) {
      const std::uint64_t before = one.model.effort_of_this_thread();
      const std::vector<engine::Step> alone = one.model.steps(states[first++]);
      EXPECT_EQ(list.effort, one.model.effort_of_this_thread() - before);
      ASSERT_EQ(list.end, next + alone.size());
      for (const engine::Step& step : alone) {
        EXPECT_EQ(found.steps[next].message, step.message);
        EXPECT_EQ(found.steps[next++].next, step.next);
        if (step.kind == StepKind::Send) messages.insert(step.message);
        if (seen.insert(step.next).second) states.push_back(step.next);
      }
    }
  }
  EXPECT_GT(states.size(), 20 * lists);
  std::vector<engine::Receipt> receipts;
  for (const engine::LocalId from : states) {
    for (const engine::MessageId message : messages) receipts.push_back({from, message});
  }
  one.model.receive_all(receipts);
  for (const engine::Receipt& receipt : receipts) {
    const std::uint64_t before = one.model.effort_of_this_thread();
    EXPECT_EQ(receipt.next, one.model.receive(receipt.from, receipt.message));
    EXPECT_EQ(receipt.effort, one.model.effort_of_this_thread() - before);
  }
}

TEST(ProgramModel, DeadLocalsAndFinishedCallersLeaveNoTrace) {
  Modelled one(R"(machine Main {
    fun Go() { send this, A; send this, B; }
    start state S { entry { var n: int; n = choose(3); if (n == 0) Go(); else Go(); } } })",
               {.reduce = false});
  EXPECT_EQ(one.explore(), 3);
}

TEST(ProgramModel, ReductionMergesPlacesThatSendTheSameAndGoOnAlike) {
  const std::string text =
      main_entry("if ($) { send this, A; send this, B; } else { send this, A; send this, B; }");
  EXPECT_EQ(Modelled(text, {.reduce = false}).explore(), 4);
  EXPECT_EQ(Modelled(text).explore(), 3);
}

TEST(ProgramModel, AnOperationHappensBeforeTheCodeThatFailsOrSticks) {
  for (const bool reduce : {false, true}) {
    Modelled fails(main_entry("send this, A; assert false;"), {.reduce = reduce});
    const engine::Step step = fails.model.steps(fails.start).at(0);
    EXPECT_EQ(step.kind, StepKind::Send);
    EXPECT_EQ(fails.model.local(step.next).status, Status::Failed);

    Modelled sticks(main_entry("send this, A; assume false;"), {.reduce = reduce});
    const engine::LocalId stuck = sticks.model.steps(sticks.start).at(0).next;
    EXPECT_EQ(sticks.model.local(stuck).status, Status::Running);
    EXPECT_THAT(sticks.model.steps(stuck), IsEmpty());
  }
}

TEST(ProgramModel, HaltingIsAStepOfItsOwnAndNothingIsSentAfterTheLastSend) {
  Modelled one(main_entry("send this, A; raise halt;"));
  EXPECT_TRUE(one.model.local(one.start).may_send);
  const engine::LocalId halting = one.model.steps(one.start).at(0).next;
  EXPECT_FALSE(one.model.local(halting).may_send);
  const engine::Step step = one.model.steps(halting).at(0);
  EXPECT_EQ(step.kind, StepKind::Halt);
  EXPECT_EQ(one.model.local(step.next).status, Status::Halted);
}

TEST(ProgramModel, MachinesAreNamedByWhoCreatedThem) {
  Modelled one(main_entry("new Kid(); new Kid();") +
               "machine Kid { start state S { entry { new Kid(); } } }");
  const engine::Step second = one.model.steps(one.model.steps(one.start).at(0).next).at(0);
  const engine::MachineInfo grandchild =
      one.model.machine(one.model.steps(second.started).at(0).target);
  EXPECT_EQ(grandchild.name, "Kid(2.1)");
  EXPECT_THAT(grandchild.path, ElementsAre(0, 1, 0));
}

TEST(ProgramModel, LongLocalCodeStopsWithTheBudget) {
  Modelled one(main_entry("if ($) while (x >= 0) x = x + 1;"));
  one.budget.stop(engine::StopReason::Timeout);
  EXPECT_THROW(one.model.steps(one.start), engine::OutOfBudget);
}

TEST(Findings, OnlyALoopThatCanRepeatIsWarnedOf) {
  Modelled one(main_entry("while (x < 3 && $) x = x + 1;\nwhile ($) {}"));
  one.explore();
  EXPECT_THAT(one.model.warnings(), ElementsAre(Field(&Warning::place, Place{"main.p", 3, 8})));
}

TEST(Findings, ASendOfPayloadsThatDoNotFitIsWarnedOfOnce) {
  Modelled one("fun Post(m: machine, e: event, p: any) {\nsend m, e, p; }\n" +
               main_entry("Post(this, N, 1); Post(this, N, true); Post(this, N, 0.5);"));
  one.explore();
  EXPECT_THAT(one.model.warnings(), ElementsAre(Field(&Warning::place, Place{"main.p", 3, 1})));
}

TEST(Findings, AStateThatIsOnlyPassedThroughCountsAsEntered) {
  Modelled one(R"(spec Deaf observes B { start hot state S { ignore B; } }
    machine Main { start state S { entry { goto Passed; } }
                   state Passed { entry { goto Last; } } state Last {} state Never {} })");
  const Vacuity vacuity = one.model.vacuity();
  EXPECT_THAT(vacuity.states, ElementsAre(Field(&Unreached::name, "Main.Never")));
  EXPECT_THAT(vacuity.monitors, ElementsAre(Field(&Unreached::name, "Deaf")));
  EXPECT_TRUE(one.model.has_hot_states());
}

TEST(Findings, VariablesAreDroppedOnlyUnderReduction) {
  const std::string text = main_entry("x = x + 1;");
  const Modelled modelled(text);
  const auto code = compile(*modelled.loaded.program, modelled.loaded.test);
  EXPECT_THAT(find_dropped_variables(*code->reduced), ElementsAre("Main.x"));
  EXPECT_THAT(find_dropped_variables(*code), IsEmpty());
}

}  // namespace
}  // namespace plateau::frontend
