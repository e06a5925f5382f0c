#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

class Sarif : public CommandTest {
 protected:
  json sarif_run(Arguments arguments) const {
    arguments.insert(arguments.begin(), {"check", "--sarif", "r.sarif"});
    run(arguments);
    const json log = json::parse(folder.read("r.sarif"));
    EXPECT_EQ(log.at("version"), "2.1.0");
    EXPECT_EQ(log.at("runs").size(), 1);
    return log["runs"][0];
  }
};

TEST_F(Sarif, ABugHasItsRuleItsPlaceAndItsRunAsACodeFlow) {
  json log = sarif_run({edited("order.p", "machine Main", "machine Main")});
  ASSERT_EQ(log["results"].size(), 1);
  json& bug = log["results"][0];
  EXPECT_EQ(bug["ruleId"], "assertion");
  EXPECT_EQ(log["tool"]["driver"]["rules"][bug["ruleIndex"].get<int>()]["id"], "assertion");
  EXPECT_EQ(bug["locations"][0]["physicalLocation"], json::parse(R"({
      "artifactLocation": {"uri": "edited.p", "uriBaseId": "SRCROOT"},
      "region": {"startLine": 13, "startColumn": 7}})"));
  json& steps = bug["codeFlows"][0]["threadFlows"][0]["locations"];
  ASSERT_EQ(steps.size(), 7);
  EXPECT_EQ(steps[2]["location"]["message"]["text"],
            "3. Worker(2) in Working sends Report (2) to Main; chooses true");
  EXPECT_EQ(steps[2]["location"]["physicalLocation"]["region"]["startLine"], 22);
  EXPECT_EQ(log["invocations"][0]["executionSuccessful"], true);
}

TEST_F(Sarif, ALongRunKeepsItsEnds) {
  json log = sarif_run({edited("counter.p", "count > 0", "count < 600")});
  json& steps = log["results"][0]["codeFlows"][0]["threadFlows"][0]["locations"];
  ASSERT_EQ(steps.size(), 1000);
  EXPECT_THAT(steps[250]["location"]["message"]["text"], HasSubstr("(201 steps left out) 452. "));
  EXPECT_THAT(steps[998]["location"]["message"]["text"], HasSubstr("1200. Main"));
}

TEST_F(Sarif, ATrapMarksTheStepsThatRepeat) {
  json log = sarif_run({program("stuck.p")});
  EXPECT_EQ(log["results"][0]["ruleId"], "trap");
  EXPECT_EQ(log["properties"]["tests"][0]["liveness"], "violated");
  json& steps = log["results"][0]["codeFlows"][0]["threadFlows"][0]["locations"];
  EXPECT_THAT(steps[0]["location"]["message"]["text"], HasSubstr("1. Main"));
  EXPECT_THAT(steps[steps.size() - 2]["location"]["message"]["text"],
              HasSubstr(", repeating. Main"));
}

TEST_F(Sarif, NamesAndMessagesStayText) {
  folder.write("a b#/c:é.p",
               R"p(machine Main { start state S { entry {
                  assert false, format("{0} [x](1)", default(set[int])); } } })p");
  json bug = sarif_run({"./a b#"})["results"][0];
  EXPECT_EQ(bug["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
            "a%20b%23/c%3A%C3%A9.p");
  EXPECT_THAT(bug["message"]["text"], HasSubstr("assertion failed: {{}} [x] (1)"));
}

TEST_F(Sarif, NoVerdictIsANotificationAndAProofIsNeither) {
  json open = sarif_run({program("flood.p"), "--bound", "1"});
  EXPECT_EQ(open["results"], json::array());
  EXPECT_THAT(open["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"],
              HasSubstr("test Main: bounded: "));
  json proved = sarif_run({program("flood.p")});
  EXPECT_EQ(proved["results"], json::array());
  EXPECT_EQ(proved["invocations"][0]["toolExecutionNotifications"], json::array());
  EXPECT_EQ(proved["properties"]["tests"][0]["verdict"], "safe");
}

TEST_F(Sarif, ABadProgramFailsTheRunAndMarksEachError) {
  folder.write("bad.p", "machine Main { start state S { entry {\n  x = 1;\n  y = 2;\n} } }");
  json log = sarif_run({"bad.p"});
  EXPECT_EQ(log["invocations"][0]["executionSuccessful"], false);
  ASSERT_EQ(log["results"].size(), 2);
  EXPECT_EQ(log["results"][1]["locations"][0]["physicalLocation"]["region"]["startLine"], 3);
}

}  // namespace
}  // namespace plateau::tests
