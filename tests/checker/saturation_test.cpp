#include "abstraction/provers/saturation.h"

#include <absl/strings/str_replace.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "checker/checker.h"
#include "checker/tactics/saturation.h"
#include "frontend/automata/program_model.h"
#include "frontend/compile.h"
#include "frontend/link/select.h"
#include "frontend/load.h"

namespace plateau::abstraction {
namespace {

using bulk::Rung;

enum class Climb : std::uint8_t { Proved, GaveUp, TookLong };

Climb climb(const std::string& text, bulk::Precision first, std::uint64_t work = 3'000'000,
            bulk::Aim aim = bulk::Aim::Safety) {
  const auto program = frontend::load_text(text).program;
  if (!program) throw std::runtime_error("the program is refused");
  engine::Budget budget;
  frontend::ProgramModel model(compile(*program, select_tests(*program).tests.at(0)), {}, budget);
  SaturationProver prover(model, budget, aim, {first});
  while (prover.has_attempts() && prover.work() < work) {
    const std::optional<Grounds> proof = prover.advance(10'000);
    if (proof && (aim == bulk::Aim::Safety || proof->proves_liveness)) return Climb::Proved;
  }
  return prover.has_attempts() ? Climb::TookLong : Climb::GaveUp;
}

bool is_shown_live(const std::string& text) {
  return climb(text, {Rung::Ambient}, 300'000, bulk::Aim::Liveness) == Climb::Proved;
}

void expect_no_proof(const std::string& text) {
  for (const bulk::Precision first : SaturationProver::usual_ladders()) {
    EXPECT_EQ(climb(text, first), Climb::GaveUp) << static_cast<int>(first.rung);
  }
  EXPECT_EQ(climb(text, {Rung::Bag, 1, bulk::Spread::Now}), Climb::GaveUp);
}

// Guests take turns in one room.
std::string guests(int count, const std::string& leaving = "send door, Leave, this;") {
  return absl::StrReplaceAll(R"(
    event Knock: machine; event Enter; event Leave: machine;
    machine Main { start state S { entry {
      var door: machine; var i: int;
      door = new Door();
      while (i < COUNT) { new Guest(door); i = i + 1; }
    } } }
    machine Door {
      var inside: machine;
      start state Free { on Knock do (who: machine) { inside = who; send who, Enter; goto Taken; } }
      state Taken { defer Knock; on Leave do (who: machine) { assert who == inside; goto Free; } }
    }
    machine Guest { start state S { entry (door: machine) {
      send door, Knock, this;
      receive { case Enter: {} }
      LEAVING
    } } })",
                             {{"COUNT", std::to_string(count)}, {"LEAVING", leaving}});
}

// The alarm rings for ever, which shows only if the order of the last Off and On is known.
std::string alarm(const std::string& resetting) {
  return absl::StrReplaceAll(R"(
    event On; event Off; event Tick; event Ring; event Never;
    spec Awake observes Never { start hot state S { ignore Never; } }
    machine Main {
      var clock: machine;
      start state S {
        entry { clock = new Clock(this); send clock, On; }
        on Ring do { send clock, On; while ($) { RESETTING } }
      }
    }
    machine Clock {
      var owner: machine;
      start state Born { entry (m: machine) { owner = m; goto Idle; } }
      state Idle { on On goto Set; ignore Off, Tick; }
      state Set {
        entry { if ($) { send owner, Ring; goto Idle; } else { send this, Tick; } }
        on Tick goto Set; on Off goto Idle; defer On;
      }
    }
    test t [main = Main]: assert Awake in { Main, Clock };)",
                             {{"RESETTING", resetting}});
}

TEST(SaturationProver, SpreadsACrowdedQueueOverWires) {
  EXPECT_EQ(climb(guests(12), {Rung::Bag, 16}), Climb::Proved);
  EXPECT_EQ(climb(guests(12), {Rung::Bag, 16, bulk::Spread::NoMore}), Climb::TookLong);
}

TEST(SaturationProver, DoesNotMissADeadlockBehindADeferredMessage) {
  expect_no_proof(guests(3, "if ($) { send door, Leave, this; }"));
}

TEST(SaturationProver, LetsAMessageOnAWireComeBeforeOneInTheQueue) {
  expect_no_proof(R"(
    event Wired; event Queued assume 5;
    machine Main {
      start state First {
        entry { send this, Wired; send this, Queued; }
        on Wired do { assert false; }
        on Queued goto Second;
      }
      state Second { ignore Wired; }
    })");
}

TEST(SaturationProver, RefinesUntilNoRunEndsHot) {
  EXPECT_EQ(climb(alarm("send clock, Off; send clock, On;"), {Rung::Ambient}), Climb::Proved);
}

TEST(SaturationProver, DoesNotMissAHotEnd) {
  for (const bulk::Precision first : SaturationProver::usual_ladders()) {
    EXPECT_NE(climb(alarm("send clock, On; send clock, Off;"), first, 300'000), Climb::Proved);
  }
}

TEST(SaturationProver, ShowsLivenessOnlyIfTheAlarmCoolsTheSpec) {
  const std::string deaf = alarm("send clock, Off; send clock, On;");
  const std::string hearing = absl::StrReplaceAll(
      deaf, {{"observes Never", "observes Ring, On"},
             {"ignore Never; }",
              "on Ring goto T; ignore On; } cold state T { on On goto S; ignore Ring; }"}});
  EXPECT_TRUE(is_shown_live(hearing));
  EXPECT_FALSE(is_shown_live(deaf));
}

TEST(SaturationProver, DoesNotRelyOnAMachineThatAnEndlessBlockStarves) {
  const std::string noisy = R"(
    event Done; event Noise;
    spec Waits observes Done { start hot state S { on Done goto T; } cold state T { } }
    machine Main { start state S { entry { new Server(); NOISE } } }
    machine Server { start state S { entry { announce Done; } } })";
  EXPECT_TRUE(is_shown_live(absl::StrReplaceAll(noisy, {{"NOISE", "announce Noise;"}})));
  EXPECT_FALSE(
      is_shown_live(absl::StrReplaceAll(noisy, {{"NOISE", "while (true) { announce Noise; }"}})));
}

TEST(SaturationProver, CountsTheMessagesThatDriveACounter) {
  const std::string counter = R"(
    event Add;
    machine Main { start state S { entry {
      var sum: machine; var i: int;
      sum = new Sum();
      while (i < 9) { send sum, Add; i = i + 1; }
    } } }
    machine Sum { var n: int; start state S { on Add do { n = n + 1; assert n != MARK; } } })";
  EXPECT_EQ(climb(absl::StrReplaceAll(counter, {{"MARK", "-1"}}), {Rung::Ambient}), Climb::Proved);
  expect_no_proof(absl::StrReplaceAll(counter, {{"MARK", "9"}}));
}

TEST(SaturationProver, TakesAnAtomicBlockAsOneStep) {
  const std::string pairs = R"(
    event Open; event Close;
    spec Paired observes Open, Close {
      start state Shut { on Open goto Ajar; }
      state Ajar { on Close goto Shut; }
    }
    machine Main { start state S { entry { new Worker(); new Worker(); } } }
    machine Worker { start state S { entry { announce Open; announce Close; } } }
    test t [main = Main]: assert Paired in { Main, Worker };)";
  EXPECT_EQ(climb(pairs, {Rung::Ambient}), Climb::Proved);
}

TEST(SaturationProver, DoesNotMissAnErrorInABlockThatASpecCutsOffLater) {
  expect_no_proof(R"(
    event First; event Second;
    spec Fails observes First { start state S { on First do { assert false; } } }
    spec Refuses observes Second { start state S { on Second do { assume false; } } }
    machine Main { start state S { entry { announce First; announce Second; } } }
    test t [main = Main]: assert Fails, Refuses in { Main };)");
}

TEST(SaturationProver, GivesUpOnMachinesWithoutEnd) {
  expect_no_proof("machine Main { start state S { entry { new Main(); } } }");
}

TEST(SaturationProver, GivesTheCoarsestOfThreeLaddersHalfOfTheWork) {
  const auto program = frontend::load_text(R"(
    event Vote: machine;
    machine Main {
      var votes: set[machine];
      start state S {
        entry { var i: int; while (i < 9) { new Voter(this); i = i + 1; } }
        on Vote do (who: machine) { votes += (who); assert sizeof(votes) < 10; }
      }
    }
    machine Voter { start state S { entry (box: machine) { while ($) { send box, Vote, this; } } } })")
                           .program;
  const auto work_with = [&](const std::vector<bulk::Precision>& ladders) {
    engine::Budget budget;
    frontend::ProgramModel model(compile(*program, select_tests(*program).tests.at(0)), {}, budget);
    SaturationProver prover(model, budget, bulk::Aim::Safety, ladders);
    while (prover.has_attempts() && !prover.advance(5'000)) {
    }
    return static_cast<double>(prover.work());
  };
  const double alone = work_with({{Rung::Ambient}});
  EXPECT_NEAR(work_with({{Rung::Ordered}, {Rung::Bag, 16}, {Rung::Ambient}}) / alone, 2, 0.2);
}

TEST(Channels, AreFinerThanBagsOnlyOnceFewAreAmbient) {
  const std::uint32_t of_bags = bulk::Channels({Rung::Bag}).fineness();
  bulk::Channels channels({Rung::Ambient});
  for (engine::EventId event = 0; event < 10; ++event) channels.index_of("Node", event);
  for (bulk::ChannelIndex index = 0; index < 10; ++index) {
    EXPECT_EQ(channels.fineness() > of_bags, index >= 8) << index;
    channels[index].precision.rung = Rung::Ordered;
  }
}

TEST(SaturationTactic, TakesItsShareOfALongLevelBeforehand) {
  const auto program = frontend::load_text(guests(40)).program;
  engine::Budget budget;
  frontend::ProgramModel model(compile(*program, select_tests(*program).tests.at(0)), {}, budget);
  const auto tactic = checker::saturation_tactic(model, {}, budget);
  EXPECT_FALSE(tactic->is_due({.bound = 1, .explored = 1'000'000, .next_level = 100'000'000}));
  checker::Progress progress{.bound = 1, .explored = 4'000'000};
  while (tactic->is_due(progress)) tactic->take_turn(progress);
  progress.next_level = 100'000'000;
  EXPECT_TRUE(tactic->is_due(progress));
}

TEST(SaturationProver, IsNamedInTheResultAndCountsTheSameOnAnyThreads) {
  const auto program = frontend::load_text(guests(12)).program;
  const auto check_on = [&](unsigned threads) {
    checker::CheckOptions options;
    options.search.prover = Prover::Saturation;
    options.hunt = false;
    options.threads = threads;
    return checker::check(*program, select_tests(*program).tests.at(0), options).search;
  };
  const Result alone = check_on(1);
  EXPECT_EQ(alone.proof, Proof::Saturation);
  EXPECT_THAT(alone.techniques, ::testing::Contains("saturation"));
  const Result together = check_on(3);
  EXPECT_EQ(together.closure_states, alone.closure_states);
  EXPECT_EQ(together.work, alone.work);
}

}  // namespace
}  // namespace plateau::abstraction
