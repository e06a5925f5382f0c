// Holds every program in examples/ to what its header comment says. docs/testing.md lists the keys.
#include <absl/strings/str_split.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <vector>

#include "tests/harness/process.h"

namespace plateau::tests {
namespace {

constexpr const char* kExamples = PLATEAU_SOURCE_DIR "/examples";

using Expectation = std::map<std::string, std::string>;

// The programs that stand alone, and the projects.
std::vector<std::string> find_examples() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(kExamples)) {
    const std::filesystem::path name = entry.path().lexically_relative(kExamples);
    const bool stands_alone = name.extension() == ".p" && !name.has_parent_path();
    if (stands_alone || name.extension() == ".pproj") names.push_back(name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

// One for each `test:` line, or just one if there is none.
std::vector<Expectation> read_header(const std::string& path) {
  const std::set<std::string> keys = {"test", "verdict", "queues", "error", "bound", "states"};
  std::vector<Expectation> expectations;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    line.erase(0, line.find_first_not_of("/ "));
    const std::pair<std::string, std::string> field =
        absl::StrSplit(line, absl::MaxSplits(": ", 1));
    if (!keys.contains(field.first)) continue;
    if (field.first == "test" || expectations.empty()) expectations.emplace_back();
    expectations.back().insert(field);
  }
  return expectations;
}

nlohmann::json check_example(const std::string& path, const Expectation& expected,
                             std::vector<std::string> arguments = {}) {
  arguments.insert(arguments.begin(), {"check", path, "--json", "--timeout", "120"});
  if (expected.contains("test")) {
    arguments.insert(arguments.end(), {"--testcase", expected.at("test")});
  }
  return nlohmann::json::parse(run_plateau(arguments).out).at("results").at(0);
}

void expect_proof(const std::string& path, const Expectation& expected) {
  const nlohmann::json proved = check_example(path, expected);
  EXPECT_EQ(proved.at("verdict"), "safe") << proved.dump(2);
  EXPECT_EQ(proved.at("vacuity").at("monitors_without_events"), nlohmann::json::array());

  const nlohmann::json plain = check_example(path, expected, {"--bound", "6", "--no-reduce"});
  EXPECT_EQ(plain.at("verdict") == "safe" ? "bounded" : "unbounded", expected.at("queues"));
  EXPECT_EQ(plain.at("states").dump(), expected.at("states"));
}

void expect_bug(const std::string& path, const Expectation& expected) {
  const nlohmann::json result = check_example(path, expected);
  ASSERT_EQ(result.at("verdict"), "unsafe") << result.dump(2);
  EXPECT_THAT(result.at("error").at("message").get<std::string>(),
              testing::HasSubstr(expected.at("error")));
  EXPECT_EQ(result.at("bound").dump(), expected.at("bound"));
}

class Example : public testing::TestWithParam<std::string> {};

TEST_P(Example, GetsTheResultThatItsHeaderStates) {
  const std::string path = std::string(kExamples) + "/" + GetParam();
  const std::vector<Expectation> expectations = read_header(path);
  ASSERT_FALSE(expectations.empty()) << "the header states no verdict";
  for (const Expectation& expected : expectations) {
    SCOPED_TRACE(testing::PrintToString(expected));
    ASSERT_THAT(expected.at("verdict"), testing::AnyOf("safe", "unsafe"));
    (expected.at("verdict") == "safe" ? expect_proof : expect_bug)(path, expected);
  }
}

INSTANTIATE_TEST_SUITE_P(, Example, testing::ValuesIn(find_examples()), [](const auto& example) {
  return std::filesystem::path(example.param).stem().string();
});

}  // namespace
}  // namespace plateau::tests
