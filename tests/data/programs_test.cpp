// Each program in programs/ states its result in its first line, and may state in a line
// `// uses:` the reductions of data that the result must name.
#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>

#include "frontend/link/select.h"
#include "tests/checking/checking.h"

namespace plateau::testing {
namespace {

const std::filesystem::path kFolder = PLATEAU_SOURCE_DIR "/tests/data/programs";

std::vector<std::string> program_names() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(kFolder)) {
    names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

std::vector<std::string> words_after(const std::string& heading, const std::string& text) {
  const std::size_t start = text.find(heading);
  if (start == std::string::npos) return {};
  const std::size_t first = start + heading.size();
  std::istringstream line(text.substr(first, text.find('\n', first) - first));
  return {std::istream_iterator<std::string>(line), {}};
}

class DataProgram : public ::testing::TestWithParam<std::string> {};

TEST_P(DataProgram, GivesTheResultThatItsHeaderStates) {
  std::ostringstream file;
  file << std::ifstream(kFolder / (GetParam() + ".p")).rdbuf();
  const std::string text = file.str();
  const frontend::Loaded loaded = frontend::load_text(text);
  ASSERT_EQ(load_errors(loaded), "");
  const Checked checked = check(*loaded.program, select_tests(*loaded.program).tests.at(0));
  EXPECT_THAT(checked.summary, ::testing::StartsWith(words_after("// expect:", text).back()));
  EXPECT_THAT(checked.result.techniques, ::testing::IsSupersetOf(words_after("// uses:", text)));
}

INSTANTIATE_TEST_SUITE_P(Data, DataProgram, ::testing::ValuesIn(program_names()),
                         [](const auto& program) { return program.param; });

}  // namespace
}  // namespace plateau::testing
