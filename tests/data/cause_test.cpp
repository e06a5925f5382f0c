// The reason that is given when there is no verdict.
#include <gmock/gmock.h>

#include "frontend/link/select.h"
#include "tests/checking/checking.h"

namespace plateau::testing {
namespace {

using frontend::Cause;
using frontend::Growth;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;

Checked undecided(const std::string& text, std::uint64_t work = 1'500'000) {
  const frontend::Loaded loaded = frontend::load_text("event Tick;\n" + text);
  EXPECT_EQ(load_errors(loaded), "");
  Checked checked =
      check(*loaded.program, select_tests(*loaded.program).tests.at(0), {.work = work});
  EXPECT_EQ(checked.summary, "no bug found");
  return checked;
}

TEST(Cause, ACounterThatGrowsIsNamedWithTheLineThatNeedsItsValue) {
  const Checked checked = undecided(R"(machine Main { var n: int; var phase: int;
    start state S { on Tick goto S; entry { n = n + 1; phase = (phase + 1) % 20;
      assert n / 2 < n && phase < 20;
      send this, Tick; } } })");
  EXPECT_EQ(checked.cause, Cause::GrowingData);
  EXPECT_THAT(checked.growth, ElementsAre(AllOf(Field(&Growth::name, "Main.n"),
                                                Field(&Growth::remedy, HasSubstr(":4:")))));
}

TEST(Cause, MachinesThatKeepBeingCreatedAreNamed) {
  const Checked checked = undecided(R"(machine Kid { start state S { } }
    machine Main { start state S { on Tick goto S; entry { new Kid(); send this, Tick; } } })",
                                    30'000);
  EXPECT_EQ(checked.cause, Cause::GrowingData);
  EXPECT_THAT(checked.growth, ElementsAre(Field(&Growth::name, "Kid")));
}

TEST(Cause, AWideChoiceIsNamedWithTheLineThatKeepsItWide) {
  const Checked checked = undecided(R"(machine Main { var a, b, c, d: int;
    start state S { on Tick goto S; entry { d = c; c = b; b = a; a = choose(30);
      assert a * b * c * d >= 0;
      send this, Tick; } } })");
  EXPECT_EQ(checked.cause, Cause::WideData);
  EXPECT_THAT(checked.growth, ElementsAre(AllOf(Field(&Growth::values, 30),
                                                Field(&Growth::remedy, HasSubstr(":4:")))));
}

TEST(Cause, AFiniteSetIsNotBlamedForTooManySchedules) {
  const Checked checked = undecided(R"(event Hello: machine;
    machine Main { var seen: set[machine];
      start state S { entry { var i: int; while (i < 5) { new Kid(this); i = i + 1; } }
        on Hello do (kid: machine) { seen += (kid); assert sizeof(seen) <= 5; send kid, Tick; } } }
    machine Kid { var parent: machine; var turn: int;
      start state Born { entry (creator: machine) { parent = creator; goto S; } }
      state S { entry { if ($) { turn = (turn + 1) % 12; } assert turn < 12;
        send parent, Hello, this; receive { case Tick: { } } goto S; } } })",
                                    1'500'000);
  EXPECT_EQ(checked.cause, Cause::Schedules);
  EXPECT_THAT(checked.growth, ::testing::IsEmpty());
}

}  // namespace
}  // namespace plateau::testing
