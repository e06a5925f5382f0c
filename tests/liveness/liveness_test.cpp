// The first line of each program in programs/ gives its verdict and, for a proof, its liveness.
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <filesystem>

#include "support/system/files.h"
#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

const std::filesystem::path kCases = PLATEAU_SOURCE_DIR "/tests/liveness/programs";

std::vector<std::string> case_names() {
  std::vector<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator(kCases))
    names.push_back(file.path().stem());
  std::sort(names.begin(), names.end());
  return names;
}

class Liveness : public CommandTest {
 protected:
  static std::string path(const std::string& name) { return kCases / (name + ".p"); }
  std::string changed(const std::string& name, const std::string& from,
                      const std::string& to) const {
    return folder.write("changed.p",
                        absl::StrReplaceAll(read_file(path(name), 1 << 20), {{from, to}}));
  }
};

class LivenessCase : public Liveness, public testing::WithParamInterface<std::string> {};

TEST_P(LivenessCase, GetsTheResultOfItsFirstLineWithAndWithoutReductions) {
  const std::string text = read_file(path(GetParam()), 1 << 20);
  const std::string expected =
      text.substr(text.find(": ") + 2, text.find('\n') - text.find(": ") - 2);
  for (const char* flag : {"--seed=0", "--no-reduce"}) {
    const Answer answer = ask({"check", path(GetParam()), "--trace", "trap.json", flag});
    const std::string verdict = answer.result["verdict"];
    const std::string liveness = answer.result["liveness"];
    EXPECT_EQ(absl::StrCat(verdict, " ", liveness),
              expected == "unsafe" ? "unsafe violated" : expected)
        << flag;
    if (verdict != "unsafe") continue;
    EXPECT_EQ(answer.result["error"]["kind"], "trap");
    const Answer again = ask({"replay", "trap.json"});
    EXPECT_EQ(again.result["same_error"], true);
    EXPECT_EQ(again.result["repeats_from"], answer.result["repeats_from"]);
  }
}

INSTANTIATE_TEST_SUITE_P(All, LivenessCase, testing::ValuesIn(case_names()),
                         [](const auto& named) { return named.param; });

TEST_F(Liveness, AnUnreadValueThatOutgrowsThePlainCodeDoesNotHideATrap) {
  const Answer answer = ask({"check", folder.write("log.p", R"(
event Request; event Response; event Poll;
spec Answered observes Request, Response {
  start cold state Idle { on Request goto Waiting; }
  hot state Waiting { on Response goto Idle; }
}
machine Main {
  var log: any;
  var turn: int;
  start state Polling {
    entry { announce Request; send this, Poll; }
    on Poll do {
      turn = (turn + 1) % 250;
      assert turn < 250;
      log = (earlier = (entries = log,), latest = turn);
      send this, Poll;
    }
  }
}
)")});
  EXPECT_EQ(answer.result["error"]["kind"], "trap");
}

TEST_F(Liveness, ATrapShowsItsRoundAndWhatWouldHaveCooledIt) {
  const Answer answer = ask({"check", path("hot_forever")});
  EXPECT_EQ(answer.result["error"]["cooling_events"], json::array({"Response"}));
  const std::size_t first = answer.result["repeats_from"];
  const json& steps = answer.result["trace"];
  ASSERT_EQ(steps.size(), first + 1);
  EXPECT_FALSE(steps[first - 2].contains("repeats"));
  EXPECT_EQ(steps[first - 1]["repeats"], true);
  EXPECT_THAT(run({"check", path("hot_forever")}).out,
              HasSubstr("repeats, from step " + std::to_string(first)));
}

TEST_F(Liveness, AReplayPassesOnceTheSpecCanCool) {
  ask({"check", path("hot_with_growing_queue"), "--trace", "trap.json"});
  const std::string fixed =
      changed("hot_with_growing_queue", "start state Stuck { defer Request; ignore Retry; }",
              "var tries: int; start state Stuck { defer Request; on Retry do { tries = (tries + "
              "1) % 90; if (tries == 0) announce Response; } }");
  EXPECT_EQ(ask({"replay", "trap.json", fixed}).result["verdict"], "passed");
}

TEST_F(Liveness, OpenSaysSoFirstAndFailsOnlyIfRequired) {
  const Answer answer = ask({"check", path("cut_off_while_hot")});
  EXPECT_EQ(answer.exit_code, 0);
  EXPECT_THAT(answer.result["summary"], HasSubstr("liveness is not proved"));
  EXPECT_EQ(ask({"check", path("cut_off_while_hot"), "--require-liveness"}).exit_code, 3);
  EXPECT_EQ(ask({"check", path("busy_bystander"), "--require-liveness"}).exit_code, 0);
}

TEST_F(Liveness, CanBeTurnedOff) {
  const Answer answer = ask({"check", path("hot_forever"), "--no-liveness"});
  EXPECT_EQ(answer.result["verdict"], "safe");
  EXPECT_EQ(answer.result["liveness"], "off");
  EXPECT_EQ(ask({"check", program("flood.p")}).result["liveness"], "none");
}

TEST_F(Liveness, ACycleWithNoColdStateGetsAWarning) {
  EXPECT_THAT(ask({"check", path("cools_within_a_step")}).result["warnings"], testing::IsEmpty());
  const Answer answer = ask({"check", changed("cools_within_a_step", "cold state", "state")});
  EXPECT_EQ(answer.result["liveness"], "proved");
  EXPECT_THAT(answer.result["warnings"].dump(), HasSubstr("without a cold one"));
  EXPECT_THAT(
      ask({"check", changed("timer_fires_in_the_end", "cold state", "state")}).result["warnings"],
      testing::IsEmpty());
}

TEST_F(Liveness, ASuspectThatCannotBeConfirmedIsAWarningWithATrace) {
  const std::string endless = changed("trap_beyond_the_search", "on Poll do { send this, Poll; }",
                                      "on Poll do { sum = sum * 5 + choose(3); if (sum * sum == 2) "
                                      "announce Response; send this, Poll; }");
  const Answer answer =
      ask({"check", endless, "--trace", "suspect.json", "--no-reduce", "--memory", "0.4"});
  EXPECT_EQ(answer.exit_code, 3);
  EXPECT_EQ(answer.result["liveness"], "open");
  EXPECT_THAT(answer.result["warnings"].dump(), HasSubstr("may be a trap"));
  EXPECT_EQ(
      json::parse(read_file(folder.path() + "/suspect.json", 1 << 30))["traces"][0]["suspect"],
      "Answered");
}

TEST_F(Liveness, AProofSaysWhereRunsAreCutOffAndLoudlyIfAllAre) {
  const Answer all = ask({"check", path("cut_off_while_hot")});
  EXPECT_THAT(all.result["summary"], HasSubstr("EVERY RUN IS CUT OFF"));
  EXPECT_EQ(all.result["vacuity"]["failed_assumptions"][0]["line"], 4);
  const Answer some =
      ask({"check", changed("cut_off_while_hot", "assume false", "assume $"), "--no-liveness"});
  EXPECT_EQ(some.result["vacuity"]["every_run_is_cut_off"], false);
  EXPECT_EQ(some.result["vacuity"]["failed_assumptions"].size(), 1);
}

}  // namespace
}  // namespace plateau::tests
