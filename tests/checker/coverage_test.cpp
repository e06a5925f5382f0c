#include <map>

#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

using Statuses = std::map<std::string, std::string>;

class Exercised : public CommandTest {
 protected:
  Answer check(const std::string& on_go, Arguments flags = {}) {
    folder.write("p.p", R"(event Go; event Stop;
machine Main {
  start state Idle {
    entry { send this, Go; }
    on Go do { )" + on_go + R"( }
    on Stop goto Stopped;
  }
  state Busy {}
  state Stopped { entry { assert false; } }
}
scenario Went observes Go { start hot state Before { on Go goto After; } cold state After {} }
scenario Stops observes Stop { start cold state Always { on Stop goto Always; } }
test t [main = Main]: { Main };)");
    flags.insert(flags.begin(), {"check", "p.p"});
    return ask(flags);
  }

  static Statuses statuses(const Answer& answer, const char* list) {
    Statuses found;
    for (const json& item : answer.result.at("coverage").at(list))
      found[item["name"]] = item["status"];
    return found;
  }
};

TEST_F(Exercised, AProofListsWhatNoRunReachesFirst) {
  Answer answer = check("assert this != default(Main); goto Busy;", {"--html", "page.html"});
  EXPECT_EQ(answer.result["verdict"], "safe");
  EXPECT_EQ(statuses(answer, "states").at("Main.Busy"), "reached");
  EXPECT_EQ(statuses(answer, "handlers").at("Main.Idle on Go"), "reached");
  EXPECT_EQ(statuses(answer, "handlers").at("Main.Idle on Stop"), "never");
  json& coverage = answer.result["coverage"];
  EXPECT_EQ(coverage["states"][0]["name"], "Main.Stopped");
  ASSERT_EQ(coverage["assertions"].size(), 2);
  EXPECT_EQ(coverage["assertions"][0]["line"], 9);
  EXPECT_EQ(coverage["assertions"][0]["status"], "never");
  EXPECT_EQ(coverage["assertions"][1]["status"], "reached");
  EXPECT_THAT(folder.read("page.html"), HasSubstr("Handlers never run, in any run:"));
}

TEST_F(Exercised, AScenarioIsSatisfiedByGoingToAColdStateAndNotByStartingInOne) {
  EXPECT_EQ(statuses(check(""), "scenarios"), (Statuses{{"Stops", "never"}, {"Went", "reached"}}));
  EXPECT_THAT(run({"check", "p.p"}).out, HasSubstr("Scenarios never satisfied"));
}

TEST_F(Exercised, AFailingRunCountsEvenWithNoHunt) {
  Answer answer = check("send this, Stop;", {"--no-hunt"});
  EXPECT_EQ(answer.result["verdict"], "unsafe");
  EXPECT_EQ(statuses(answer, "scenarios").at("Stops"), "reached");
  EXPECT_EQ(statuses(answer, "assertions").at("Main"), "reached");
}

TEST_F(Exercised, WhatOnlyTheSearchMetIsUnconfirmed) {
  EXPECT_EQ(statuses(check("goto Busy;", {"--no-hunt"}), "states").at("Main.Busy"), "unconfirmed");
}

TEST_F(Exercised, AStepThatAnAssumptionDisablesReachesNothing) {
  Answer answer = check("if ($) { assert this != default(Main); assume false; }");
  EXPECT_EQ(answer.result["coverage"]["assertions"][1]["status"], "unconfirmed");
}

}  // namespace
}  // namespace plateau::tests
