// Verdicts on public P programs, which are read in place. Skipped where they are absent.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <random>
#include <set>

#include "frontend/compile.h"
#include "frontend/link/select.h"
#include "frontend/simulate/execution.h"
#include "tests/checking/checking.h"
#include "tests/corpus/regression_cases.h"

namespace plateau::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::Contains;
using ::testing::IsSupersetOf;
using ::testing::StartsWith;

struct Project {
  frontend::Loaded loaded;
  std::vector<frontend::Test> tests;

  explicit Project(const fs::path& path) : loaded(frontend::load({path})) {
    if (!loaded.program) throw std::runtime_error(load_errors(loaded));
    tests = select_tests(*loaded.program).tests;
  }

  Checked check_first(const CheckOptions& options = {}) const {
    return check(*loaded.program, tests.at(0), options);
  }

  // The first error of seeded random runs, for what is too large to search in a test.
  std::optional<frontend::RunError> first_error(const frontend::Test& test, int runs) const {
    constexpr int kSteps = 2000;
    std::mt19937 random(1);
    const auto pick = [&](std::size_t width) {
      return static_cast<std::uint32_t>(random() % width);
    };
    frontend::Execution execution(compile(*loaded.program, test));
    for (int run = 0; run < runs && !execution.error(); ++run) {
      execution.restart();
      for (int step = 0; step < kSteps && !execution.enabled().empty(); ++step) {
        execution.step(execution.enabled()[pick(execution.enabled().size())], pick);
      }
    }
    return execution.error();
  }
};

class Corpus : public ::testing::Test {
 protected:
  void SetUp() override {
    const char* shared = std::getenv("PLATEAU_SHARED");
    shared_ = shared != nullptr ? shared : PLATEAU_SOURCE_DIR "/../shared";
    if (!fs::is_directory(shared_ / "corpus")) GTEST_SKIP() << "no corpus in " << shared_;
  }

  Project paper(const std::string& name) const { return Project(shared_ / "corpus/paper" / name); }

  // By "Group/Case".
  std::map<std::string, fs::path> regression_cases(const std::string& label) const {
    std::map<std::string, fs::path> cases;
    for (const auto& group : fs::directory_iterator(shared_ / "corpus/p-tests")) {
      if (!fs::is_directory(group.path() / label)) continue;
      for (const auto& one : fs::directory_iterator(group.path() / label)) {
        cases[group.path().filename() / one.path().filename()] = one.path();
      }
    }
    return cases;
  }

  fs::path shared_;
};

TEST_F(Corpus, ThePapersSafeProgramsAreProved) {
  for (const char* name : {"01_German_1", "02_German_2", "04_TokenRing_fixed", "05_FailureDetector",
                           "06_OSR", "07_openWSN", "09_MaxInstances", "10_PingPong",
                           "11_BoundedAsync", "12_PingFlood", "14_Elevator_fixed"}) {
    EXPECT_EQ(paper(name).check_first({.work = 100'000'000}).summary, "safe") << name;
  }
}

TEST_F(Corpus, TheBuggyTokenRingOverflowsACount) {
  const Project ring = paper("03_TokenRing_buggy");
  const std::optional<frontend::RunError> error = ring.first_error(ring.tests.at(0), 100);
  ASSERT_TRUE(error);
  EXPECT_THAT(error->message, StartsWith("more than 1 Sending"));
  EXPECT_NE(ring.check_first({.work = 1'000'000}).summary, "safe");
}

TEST_F(Corpus, OpenWsnLosesTheVariablesThatDecideNothing) {
  EXPECT_THAT(paper("07_openWSN").check_first().dropped_variables,
              IsSupersetOf({"OpenWSN_Mote.lastSynched", "OpenWSN_Mote.myTimeParent"}));
}

TEST_F(Corpus, FailoverIsProvedByShiftingItsCounters) {
  const Checked checked = paper("08_Failover").check_first();
  EXPECT_EQ(checked.summary, "safe");
  EXPECT_THAT(checked.result.techniques, ::testing::Contains("shifted-counters"));
}

TEST_F(Corpus, TheBuggyElevatorSpinsWithAWayOut) {
  const Project elevator = paper("13_Elevator_buggy");
  const Checked lenient = elevator.check_first();
  EXPECT_EQ(lenient.summary, "safe");
  EXPECT_FALSE(lenient.warnings.empty());
  EXPECT_THAT(elevator.check_first({.fail_on_spin = true}).summary, StartsWith("spin: "));
  EXPECT_EQ(paper("14_Elevator_fixed").check_first({.fail_on_spin = true}).summary, "safe");
}

TEST_F(Corpus, ACountThatOverflowsLateIsFound) {
  const Checked checked = Project(shared_ / "cases/overflow.p").check_first();
  EXPECT_THAT(checked.summary, StartsWith("count: more than 10 "));
  EXPECT_EQ(checked.result.bound, 11);
}

TEST_F(Corpus, CasesLabelledCorrectAreProved) {
  for (const auto& [name, path] : regression_cases("Correct")) {
    const Project project(path);
    EXPECT_FALSE(project.tests.empty()) << name;
    const auto wrong_label = kBugsInCorrectCases.find(name);
    for (const frontend::Test& test : project.tests) {
      ASSERT_FALSE(test.cannot_run) << name;
      EXPECT_EQ(check(*project.loaded.program, test).summary,
                wrong_label == kBugsInCorrectCases.end() ? "safe" : wrong_label->second)
          << name;
    }
  }
}

TEST_F(Corpus, CasesLabelledDynamicErrorFailWhereTheyWereMeantTo) {
  for (const auto& [name, path] : regression_cases("DynamicError")) {
    const Project project(path);
    std::vector<std::string> found;
    for (const frontend::Test& test : project.tests) {
      const Checked checked = check(*project.loaded.program, test);
      found.push_back(!checked.error ? checked.summary
                                     : checked.error->kind + " at " +
                                           std::to_string(checked.error->place.line));
    }
    const auto expected = kDynamicErrors.find(name);
    if (name == kCaseWithAWarmCycle) {
      EXPECT_THAT(found, ::testing::Each("safe")) << name;
    } else if (expected != kDynamicErrors.end()) {
      EXPECT_THAT(found, Contains(expected->second)) << name;
    } else {
      EXPECT_THAT(found, Contains(::testing::ContainsRegex("^[a-z-]+ at [0-9]+$"))) << name;
    }
  }
}

TEST_F(Corpus, TutorialsRunAndShowOnlyBugsThatTheyAreKnownToHave) {
  std::map<std::string, frontend::ErrorKind> bugs;
  std::size_t projects = 0;
  for (const auto& file : fs::recursive_directory_iterator(shared_ / "corpus/tutorial")) {
    if (file.path().extension() != ".pproj" ||
        file.path().string().find("Common") != std::string::npos) {
      continue;
    }
    ++projects;
    const Project project(file.path());
    EXPECT_FALSE(project.tests.empty()) << file.path();
    for (const frontend::Test& test : project.tests) {
      if (test.name.find("___") != std::string::npos) continue;  // One of a parameterised family.
      ASSERT_FALSE(test.cannot_run) << test.name;
      if (test.name == "tcMultipleClientsNoFailure") {
        // Its bug takes a schedule that uniform runs seldom meet.
        EXPECT_THAT(
            check(*project.loaded.program, test, {.hunt = true, .work = 500'000'000}).summary,
            StartsWith("assertion"));
      } else if (const auto error = project.first_error(test, 300)) {
        bugs[test.name] = error->kind;
      }
    }
  }
  EXPECT_EQ(projects, 5);
  const std::map<std::string, frontend::ErrorKind> documented{
      {"tcAbstractServer", frontend::ErrorKind::Assertion},
      {"tcMultipleClientsWithFailure", frontend::ErrorKind::Deadlock}};
  EXPECT_EQ(bugs, documented);
}

}  // namespace
}  // namespace plateau::testing
