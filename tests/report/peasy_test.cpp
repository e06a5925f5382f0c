#include <algorithm>
#include <map>

#include "report/peasy/value_json.h"
#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

std::string line_of_entry(const json& details) {
  return details.value("id", details.value("monitor", details.value("sender", "")));
}

bool holds_null(const json& value) {
  return value.is_structured() ? std::any_of(value.begin(), value.end(), holds_null)
                               : value.is_null();
}

// What the viewer demands: each line counts 1, 2, 3, and knows only of entries that exist. The line
// "Print" is its own, and it takes every Print off the line of its machine.
void expect_viewer_to_accept(const json& log) {
  std::map<std::string, json> clocks;
  for (const json& entry : log) {
    const json& details = entry.at("details");
    ASSERT_TRUE(details.at("log").is_string());
    ASSERT_FALSE(holds_null(details)) << entry;
    if (entry.at("type") == "AssertionFailure" || entry.at("type") == "Print") continue;
    const std::string line = line_of_entry(details);
    ASSERT_NE(line, "Print");
    const json before = clocks.emplace(line, json::object()).first->second;
    const json& clock = clocks[line] = details.at("clock");
    ASSERT_EQ(clock.at(line), before.value(line, 0) + 1) << entry;
    for (const auto& [other, time] : before.items()) ASSERT_GE(clock.at(other), time) << entry;
    for (const auto& [other, time] : clock.items()) {
      ASSERT_GE(time, 1) << entry;
      ASSERT_LE(time, clocks.at(other).at(other)) << entry;
    }
  }
  EXPECT_EQ(log.back().at("type"), "AssertionFailure");
}

std::vector<json> details_of_type(const json& log, const std::string& type) {
  std::vector<json> found;
  for (const json& entry : log) {
    if (entry["type"] == type) found.push_back(entry["details"]);
  }
  return found;
}

class Peasy : public CommandTest {
 protected:
  json log_of(const std::string& path) const {
    EXPECT_EQ(run({"check", path, "-o", "out/here"}).exit_code, 1);
    json log = json::parse(folder.read("out/here/Main.trace.json"));
    expect_viewer_to_accept(log);
    return log;
  }
};

TEST_F(Peasy, ADequeueKnowsOfItsSendAndOfNothingLater) {
  const json log = log_of(program("order.p"));
  const std::vector<json> sends = details_of_type(log, "SendEvent");
  const std::vector<json> dequeues = details_of_type(log, "DequeueEvent");
  ASSERT_EQ(sends.size(), 2);
  ASSERT_EQ(dequeues.size(), 2);
  EXPECT_EQ(sends[0], json::parse(R"j({"log": "Worker(2) in Working sends Report (2) to Main",
      "sender": "Worker(2)", "state": "Working", "target": "Main", "isTargetHalted": false,
      "event": "Report", "payload": 2, "clock": {"Worker(2)": 3}})j"));
  EXPECT_EQ(dequeues[0]["clock"], json::parse(R"j({"Main": 3, "Worker(2)": 3})j"));
  EXPECT_EQ(details_of_type(log, "CreateStateMachine").at(1)["creatorName"], "Main");
}

TEST_F(Peasy, MonitorsHaltsAndOvertakenMessagesKeepTheClocksWhole) {
  const json log = log_of(folder.write("all.p", R"(
    event Slow; event Fast; event Noise; event Done;
    machine Main {
      start state Sending {
        entry {
          var other: machine;
          other = new Other();
          send other, Slow; send other, Noise; send other, Fast; send other, Fast;
        }
      }
    }
    machine Other {
      start state First { defer Slow; ignore Noise; on Fast goto Second; }
      state Second { on Slow do { announce Done; raise halt; } }
    }
    spec Watch observes Slow, Done {
      start state Calm { on Slow goto Alert; }
      hot state Alert { on Done do { print "still waiting"; } }
    })"));
  const std::vector<json> dequeues = details_of_type(log, "DequeueEvent");
  ASSERT_EQ(dequeues.size(), 3);
  EXPECT_EQ(dequeues[2]["event"], "Slow");
  EXPECT_EQ(dequeues[2]["clock"]["Main"], details_of_type(log, "SendEvent").at(2)["clock"]["Main"]);
  const std::vector<json> seen = details_of_type(log, "MonitorProcessEvent");
  ASSERT_EQ(seen.size(), 2);
  EXPECT_EQ(seen[1]["sender"], "Other(1)");
  EXPECT_TRUE(seen[1]["clock"].contains("Other(1)"));
  EXPECT_EQ(details_of_type(log, "CreateMonitor").at(0)["monitor"], "Watch");
  EXPECT_EQ(details_of_type(log, "GotoState").at(0)["endState"], "Second");
  EXPECT_EQ(details_of_type(log, "Halt").size(), 1);
}

TEST_F(Peasy, ATrapSaysWhereItBeginsToRepeatAndOutlivesAProofOfSafetyAlone) {
  const json log = log_of(program("stuck.p"));
  EXPECT_THAT(details_of_type(log, "Print").at(0)["log"], HasSubstr("repeats forever"));
  EXPECT_EQ(line_of_entry(log[log.size() - 2]["details"]), "Answered");
  EXPECT_EQ(run({"check", program("stuck.p"), "--no-liveness", "-o", "out/here"}).exit_code, 0);
  EXPECT_EQ(run({"replay", "out/here/Main.replay.json"}).exit_code, 1);
}

TEST_F(Peasy, ASendThatAMonitorSeesEarlyIsDrawnOnceEach) {
  const json log = log_of(folder.write("overtaken.p", R"(
    event Note: int;
    machine Main {
      start state Waiting {
        entry { new Writer((this, 1)); new Writer((this, 2)); }
        on Note do (n: int) { announce Read, n; }
      }
    }
    event Read: int;
    machine Writer { start state Writing { entry (job: (machine, int)) { send job.0, Note, job.1; } } }
    spec InOrder observes Note, Read {
      var sent: seq[int];
      start state Watching {
        on Note do (n: int) { sent += (sizeof(sent), n); }
        on Read do (n: int) { assert sent[0] == n; sent -= 0; }
      }
    })"));
  EXPECT_EQ(details_of_type(log, "MonitorProcessEvent").size(), 3);
  EXPECT_EQ(details_of_type(log, "SendEvent").size(), 1);
  EXPECT_EQ(details_of_type(log, "DequeueEvent").size(), 1);
}

TEST_F(Peasy, PrintsAndNullsLeaveALogThatOpensWithTheFailureOnItsMachinesLine) {
  const json log = log_of(folder.write("prints.p", R"(
    event Note: (peer: machine, n: int);
    machine Main {
      start state Talking {
        entry { print "before"; send this, Note, default((peer: machine, n: int)); }
        on Note do { announce Heard; }
      }
    }
    event Heard;
    spec Print observes Heard { start state Quiet { on Heard do { print "last"; assert false; } } })"));
  EXPECT_EQ(details_of_type(log, "Print").size(), 2);
  EXPECT_EQ(details_of_type(log, "SendEvent").at(0)["payload"]["peer"], "null");
  EXPECT_EQ(line_of_entry(log[log.size() - 2]["details"]), "Print(0)");
}

TEST_F(Peasy, ABugBeforeTheFirstStepStillHasALine) {
  const json log =
      log_of(folder.write("early.p", "machine Main { start state S { entry { assert false; } } }"));
  EXPECT_EQ(log[0]["type"], "CreateStateMachine");
}

TEST_F(Peasy, TheFolderHoldsAReplayableTraceUntilTheTestIsProved) {
  log_of(program("order.p"));
  EXPECT_EQ(run({"replay", "out/here/Main.replay.json"}).exit_code, 1);
  EXPECT_THAT(folder.read("out/here/report.html"), HasSubstr("1 came after 2"));
  run({"check", program("flood.p"), "--bound", "1", "-o", "out/here"});
  EXPECT_TRUE(folder.has("out/here/Main.replay.json"));
  run({"check", program("flood.p"), "-o", "out/here"});
  EXPECT_FALSE(folder.has("out/here/Main.replay.json") || folder.has("out/here/Main.trace.json"));
  EXPECT_EQ(json::parse(folder.read("out/here/results.json"))["results"][0]["verdict"], "safe");
}

TEST_F(Peasy, AFolderThatCannotBeMadeIsRefusedBeforeTheCheck) {
  folder.write("taken", "");
  const Finished finished = run({"check", program("order.p"), "-o", "taken"});
  EXPECT_EQ(finished.exit_code, 2);
  EXPECT_THAT(finished.err, HasSubstr("cannot make the folder 'taken'"));
  EXPECT_EQ(finished.out, "");
}

TEST(PeasyPayload, AValueBecomesATreeUnlessItIsCutShort) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(to = Timer(2.1), n = -3, ok = true, x = 1.5e+20, e = Red)",
       R"j({"to":"Timer(2.1)","n":-3,"ok":true,"x":1.5e+20,"e":"Red"})j"},
      {R"j(("a, \"b\")", (null,)))j", R"j({"0":"a, \"b\")","1":{"0":"null"}})j"},
      {"{(1, 2) -> [], A -> {1, 2}}", R"j({"(1, 2)":[],"A":[1,2]})j"},
      {"[1, 2, ...]", R"("[1, 2, ...]")"},
      {"(a = [1", R"("(a = [1")"},
  };
  for (const auto& [spelling, tree] : cases) EXPECT_EQ(report::value_json(spelling).dump(), tree);
}

}  // namespace
}  // namespace plateau::tests
