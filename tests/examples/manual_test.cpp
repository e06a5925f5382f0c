// Runs the commands that the manual shows in ```console blocks, and looks for the output shown.
#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "tests/harness/process.h"

namespace plateau::tests {
namespace {

struct ShownCommand {
  std::string text;
  std::vector<std::string> output;
};

std::vector<ShownCommand> read_console_blocks(const std::string& path) {
  std::vector<ShownCommand> commands;
  std::ifstream page(path);
  bool in_block = false;
  for (std::string line; std::getline(page, line);) {
    if (line.starts_with("```")) {
      in_block = line == "```console";
    } else if (in_block && line.starts_with("$ ")) {
      commands.push_back({line.substr(2), {}});
    } else if (in_block && !commands.empty() && commands.back().text.ends_with('\\')) {
      commands.back().text += '\n' + line;
    } else if (in_block && !commands.empty()) {
      commands.back().output.push_back(line);
    }
  }
  return commands;
}

// Times and sizes vary from run to run. Unlike counts, they are written with a decimal point.
bool is_measurement(std::string_view word) {
  const std::size_t point = word.find('.');
  const std::size_t start = word.find_first_not_of('(');
  return point != std::string_view::npos && point > start && point + 1 < word.size() &&
         word.find_first_not_of("0123456789", start) == point &&
         absl::ascii_isdigit(word[point + 1]);
}

std::string without_measurements(std::string_view line) {
  std::vector<std::string> words = absl::StrSplit(std::string(line), ' ', absl::SkipEmpty());
  std::replace_if(words.begin(), words.end(), is_measurement, "#");
  return absl::StrJoin(words, " ");
}

// The first line shown that is not in the output after the lines shown before it.
std::optional<std::string> first_missing(const std::vector<std::string>& shown,
                                         const std::string& output) {
  std::vector<std::string> lines = absl::StrSplit(output, '\n');
  for (std::string& line : lines) line = without_measurements(line);
  auto from = lines.begin();
  for (const std::string& line : shown) {
    const std::string wanted = without_measurements(line);
    if (wanted.empty() || wanted == "…") continue;
    from = std::find(from, lines.end(), wanted);
    if (from == lines.end()) return line;
    ++from;
  }
  return std::nullopt;
}

// A checkout in which `plateau` and `scripts/run` are the executable that is already built.
void lay_out_checkout(const TempFolder& folder) {
  for (const std::string name : {"examples", "configs"}) {
    std::filesystem::copy(PLATEAU_SOURCE_DIR "/" + name, folder.path(name),
                          std::filesystem::copy_options::recursive);
  }
  std::filesystem::create_directory(folder.path("scripts"));
  std::filesystem::create_symlink(plateau_binary(), folder.path("scripts/run"));
  std::filesystem::create_symlink(plateau_binary(), folder.path("scripts/plateau"));
}

void expect_page_to_be_true(const std::string& page) {
  const TempFolder checkout;
  lay_out_checkout(checkout);
  int commands_run = 0;
  for (const ShownCommand& command : read_console_blocks(PLATEAU_SOURCE_DIR "/" + page)) {
    if (!command.text.starts_with("plateau ") && !command.text.starts_with("scripts/run "))
      continue;
    const Finished finished =
        Process({"bash", "-c", "exec 2>&1; PATH=$PWD/scripts:$PATH; " + command.text},
                {.folder = checkout.path()})
            .wait();
    SCOPED_TRACE("$ " + command.text + "\n" + finished.out);
    EXPECT_EQ(first_missing(command.output, finished.out), std::nullopt);
    EXPECT_LE(finished.exit_code, 3);
    if (command.output.empty()) {
      EXPECT_NE(finished.exit_code, 2);
    }
    ++commands_run;
  }
  EXPECT_GT(commands_run, 0) << page << " shows no command";
}

TEST(Manual, TheTutorialShowsWhatItsCommandsPrint) {
  expect_page_to_be_true("docs/tutorial.md");
}

TEST(Manual, TheReadmeShowsWhatItsCommandsPrint) {
  expect_page_to_be_true("README.md");
}

TEST(Manual, ShownOutputMayDifferInTimesAndOmissionsButNotInCountsOrOrder) {
  const std::string output = "k states\n1     4   0.002\n2     9   0.031\nsafe\n";
  EXPECT_EQ(first_missing({"1 4 0.5", "…", "safe"}, output), std::nullopt);
  EXPECT_EQ(first_missing({"1 5 0.002"}, output), "1 5 0.002");
  EXPECT_EQ(first_missing({"safe", "k states"}, output), "k states");
}

}  // namespace
}  // namespace plateau::tests
