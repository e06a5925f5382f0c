#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

class Replaying : public CommandTest {
 protected:
  void SetUp() override {
    ASSERT_EQ(run({"check", program("order.p"), "--trace", "t.json"}).exit_code, 1);
  }
};

TEST_F(Replaying, TheBugRecursOnTheSameProgram) {
  Answer answer = ask({"replay", "t.json", program("order.p")});
  EXPECT_EQ(answer.exit_code, 1);
  EXPECT_EQ(answer.result["same_error"], true);
  EXPECT_EQ(answer.result["trace"], json::parse(folder.read("t.json"))["traces"][0]["steps"]);
}

TEST_F(Replaying, ABugAmongManyMachinesHasATraceAfterItsStatesWereRepacked) {
  Answer found =
      ask({"check", program("crowd.p"), "--no-reduce", "--bound", "2", "--trace", "c.json"});
  ASSERT_EQ(found.exit_code, 1);
  EXPECT_GT(found.result["states"], 50'000);
  EXPECT_EQ(ask({"replay", "c.json", program("crowd.p")}).result["same_error"], true);
}

TEST_F(Replaying, TheRunPassesOnceTheBugIsFixed) {
  Answer answer = ask({"replay", "t.json", edited("order.p", "number > last", "number != last")});
  EXPECT_EQ(answer.exit_code, 0);
  EXPECT_EQ(answer.result["verdict"], "passed");
}

TEST_F(Replaying, AChangedProgramNamesTheStepThatNoLongerFits) {
  const std::vector<std::pair<std::string, std::string>> edits{
      {"if ($) {", "if (true) {"},
      {"send job.boss,", "send this,"},
      {"new Worker((boss = this, number = 2));", ""}};
  for (const auto& [from, to] : edits) {
    Answer answer = ask({"replay", "t.json", edited("order.p", from, to)});
    EXPECT_EQ(answer.exit_code, 2) << from;
    EXPECT_THAT(answer.err, HasSubstr("step " + answer.result["step"].dump() + " no longer fits"));
    EXPECT_EQ(answer.result["trace"].size() + 1, answer.result["step"]);
  }
}

TEST_F(Replaying, AnotherFailureOnTheWayIsStillABug) {
  Answer answer = ask({"replay", "t.json", edited("order.p", "last = number", "last = 1 / last")});
  EXPECT_EQ(answer.exit_code, 1);
  EXPECT_EQ(answer.result["same_error"], false);
}

TEST_F(Replaying, AFixedLastStepMayGoOnToFurtherChoices) {
  const auto write = [&](const std::string& claim) {
    folder.write("local.p", "machine Main { start state S { entry { if ($) { assert " + claim +
                                "; if ($) { send this, halt; } } } } }");
  };
  write("false");
  ASSERT_EQ(run({"check", "local.p", "--trace", "t.json"}).exit_code, 1);
  write("true");
  EXPECT_EQ(run({"replay", "t.json"}).exit_code, 0);
}

TEST_F(Replaying, AProgramThatCannotBeFoundIsNamed) {
  json trace = json::parse(folder.read("t.json"));
  trace["paths"] = json::array({"elsewhere.p"});
  folder.write("t.json", trace.dump());
  const Finished replayed = run({"replay", "t.json"});
  EXPECT_EQ(replayed.exit_code, 2);
  EXPECT_THAT(replayed.err, HasSubstr("the trace is of 'elsewhere.p'"));
}

TEST_F(Replaying, AFailureBeforeTheFirstStepReplaysToo) {
  folder.write("start.p", "machine Other { start state S { entry { assert false; } } }");
  ASSERT_EQ(run({"check", "start.p", "--main", "Other", "--trace", "t.json"}).exit_code, 1);
  EXPECT_EQ(run({"replay", "t.json"}).exit_code, 1);
}

TEST_F(Replaying, OneFileHoldsTheTracesOfAllFailingTests) {
  run({"check", program("suite.p"), "--testcase", "finite", "--trace", "t.json"});
  Answer all = ask({"replay", "t.json"});
  EXPECT_EQ(all.exit_code, 1);
  EXPECT_EQ(all.document["results"].size(), 2);
  EXPECT_EQ(ask({"replay", "t.json", "--testcase", "finiteFailsU"}).result["error"]["kind"],
            "unhandled-event");
  EXPECT_THAT(run({"replay", "t.json", program("order.p")}).err, HasSubstr("finiteFailsAssertion"));
}

TEST_F(Replaying, TheCurrentFolderStandsInForPathsThatAreGone) {
  json trace = json::parse(folder.read("t.json"));
  trace["paths"] = {"elsewhere/order.p"};
  folder.write("t.json", trace.dump(2));
  edited("order.p", "got", "received");
  EXPECT_EQ(run({"replay", "t.json"}).exit_code, 1);
}

TEST_F(Replaying, ATraceSavedAgainByAnEditorStillReplays) {
  std::string utf16 = "\xFF\xFE";
  for (const char c : folder.read("t.json")) {
    if (c == '\n') utf16 += {'\r', '\0'};
    utf16 += {c, '\0'};
  }
  for (const std::string& text : {utf16, "\xEF\xBB\xBF" + folder.read("t.json")}) {
    EXPECT_EQ(run({"replay", folder.write("saved.json", text)}).exit_code, 1);
  }
}

TEST_F(Replaying, AMalformedTraceIsRefusedWithItsCause) {
  const auto with = [&](const char* pointer, const json& value) {
    json trace = json::parse(folder.read("t.json"));
    trace[json::json_pointer(pointer)] = value;
    return trace.dump();
  };
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "not JSON"},
      {folder.read("t.json").substr(0, 200), "not JSON"},
      {std::string(100'000, '[') + std::string(100'000, ']'), "must be an object"},

      {ask({"check", program("order.p")}).out, "the output of --json"},
      {with("/format", 2), "it has format 2"},
      {with("/traces", json::array()), "traces is empty"},
      {with("/traces/0/steps/1", 7), "traces[0].steps[1] must be an object"},
      {with("/traces/0/steps/0/machine", nullptr), "traces[0].steps[0].machine is missing"},
      {with("/traces/0/steps/0/machine", "Nobody"), "step 1 no longer fits"},
      {with("/traces/0/steps/0/choices", {{{"index", -1}}}), "index must be a whole number"},
      {with("/traces/0/steps/0/choices", {{{"index", 1ULL << 32}}}), "index is too large"},
      {with("/traces/0/invariants", {"Main: G"}), "--invariant:1:"},
  };
  for (const auto& [text, cause] : cases) {
    Answer answer = ask({"replay", folder.write("bad.json", text)});
    EXPECT_EQ(answer.exit_code, 2) << cause;
    EXPECT_THAT(answer.err, HasSubstr(cause));
  }
  EXPECT_THAT(run({"replay", "missing.json"}).err, HasSubstr("cannot read 'missing.json'"));
}

}  // namespace
}  // namespace plateau::tests
