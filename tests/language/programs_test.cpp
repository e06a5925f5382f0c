// Runs every program in programs/, with and without reductions. Its header has one line a case:
//
//   // expect NAME: RESULT
//   // expect NAME, fail on spin: RESULT
//   // expect NAME, reduced: RESULT       (not tried without reductions)
//
// NAME is a test, or else the machine to start. RESULT is the start of Checked::summary, or the
// word "limit:" and a part of its cause. The line at which a case fails ends in `// NAME`.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "frontend/link/select.h"
#include "tests/checking/checking.h"

namespace plateau::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

const std::filesystem::path kPrograms = PLATEAU_SOURCE_DIR "/tests/language/programs";

struct Expectation {
  std::string name;
  bool fail_on_spin = false;
  bool needs_reduction = false;
  std::string result;
};

std::vector<std::string> program_names() {
  std::vector<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator(kPrograms)) {
    names.push_back(file.path().stem());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<Expectation> read_header(const std::filesystem::path& file) {
  const std::string marker = "// expect ";
  std::vector<Expectation> cases;
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);) {
    if (!line.starts_with(marker)) continue;
    const std::string head = line.substr(marker.size(), line.find(':') - marker.size());
    cases.push_back({head.substr(0, head.find(',')), head.ends_with(", fail on spin"),
                     head.ends_with(", reduced"), line.substr(line.find(':') + 2)});
  }
  return cases;
}

void expect_result(const frontend::Program& program, const Checked& checked,
                   const Expectation& expected) {
  const std::string limit = "limit: ";
  if (expected.result.starts_with(limit)) {
    EXPECT_THAT(checked.summary, AllOf(StartsWith(limit), HasSubstr(".p:"),
                                       HasSubstr(expected.result.substr(limit.size()))));
    return;
  }
  EXPECT_THAT(checked.summary, StartsWith(expected.result));
  if (!checked.error) return;
  const std::string line(program.sources.line({0, checked.error->place.line, 1}));
  EXPECT_THAT(line, ::testing::ContainsRegex("// " + expected.name + "( //|$)"));
}

class Program : public ::testing::TestWithParam<std::string> {};

TEST_P(Program, GivesTheResultsThatItsHeaderStates) {
  const std::filesystem::path file = kPrograms / (GetParam() + ".p");
  const frontend::Loaded loaded = frontend::load({file});
  ASSERT_EQ(load_errors(loaded), "");
  const std::vector<Expectation> cases = read_header(file);
  ASSERT_FALSE(cases.empty());
  for (const Expectation& expected : cases) {
    frontend::TestChoice choice;
    (loaded.program->tests.empty() ? choice.main : choice.prefix) = expected.name;
    const frontend::Selection selection = select_tests(*loaded.program, choice);
    ASSERT_FALSE(selection.error) << selection.error->message;
    for (const frontend::Test& test : selection.tests) {
      ASSERT_FALSE(test.cannot_run) << test.cannot_run->message;
      for (const bool reduce : {true, false}) {
        if (!reduce && expected.needs_reduction) continue;
        SCOPED_TRACE(test.name + (reduce ? "" : ", without reductions"));
        expect_result(*loaded.program,
                      check(*loaded.program, test, {reduce, expected.fail_on_spin}), expected);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Language, Program, ::testing::ValuesIn(program_names()),
                         [](const auto& named) { return named.param; });

}  // namespace
}  // namespace plateau::testing
