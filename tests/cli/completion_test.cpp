#include <absl/strings/str_split.h>

#include <regex>
#include <set>

#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

using testing::ElementsAre;
using Offers = std::set<std::string>;

constexpr const char* kCompletions = PLATEAU_SOURCE_DIR "/packaging/completions";

Offers offers_in(const Finished& finished) {
  EXPECT_EQ(finished.err, "");
  return absl::StrSplit(finished.out, '\n', absl::SkipEmpty());
}

class Completion : public CommandTest {
 protected:
  // The last word is the one to complete.
  Offers bash_offers(const Arguments& words) const {
    Arguments command{"bash", "-uc", R"(
      source "$0/plateau.bash"
      COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
      _plateau "$1"
      printf '%s\n' "${COMPREPLY[@]}")",
                      kCompletions, plateau_binary()};
    command.insert(command.end(), words.begin(), words.end());
    return offers_in(Process(command, {folder.path()}).wait());
  }

  Offers options_in_help(const std::string& command) const {
    const std::string help = run({command, "--help"}).out;
    const std::regex option("\n  (?:-h,)?(--[a-z-]+)");
    return {std::sregex_token_iterator(help.begin(), help.end(), option, 1), {}};
  }
};

TEST_F(Completion, BashOffersTheCommandsAndEveryOptionOfTheirHelp) {
  EXPECT_THAT(bash_offers({""}), ElementsAre("--help", "--version", "check", "replay", "sweep"));
  for (const char* command : {"check", "replay", "sweep"}) {
    const Offers listed = options_in_help(command);
    EXPECT_GT(listed.size(), 3);
    EXPECT_THAT(bash_offers({command, "--"}), testing::IsSupersetOf(listed));
  }
  EXPECT_THAT(bash_offers({"check", "-t"}), ElementsAre("-t", "-tc"));
  EXPECT_THAT(bash_offers({"sweep", "--slurm"}), ElementsAre("--slurm"));
}

TEST_F(Completion, BashOffersWhatAnOptionTakes) {
  folder.write("a folder/kept.txt", "");
  folder.write("a file", "");
  EXPECT_THAT(bash_offers({"check", "--prover", "c"}), ElementsAre("closure", "convergence"));
  EXPECT_THAT(bash_offers({"check", "--prover", "=", "a"}), ElementsAre("auto"));
  EXPECT_THAT(bash_offers({"check", "-o", "a"}), ElementsAre("a folder"));
  EXPECT_THAT(bash_offers({"check", "--json", "a"}), ElementsAre("a file", "a folder"));
  EXPECT_THAT(bash_offers({"check", "--threads", "a"}), ElementsAre());
  EXPECT_THAT(bash_offers({"check", "-o", ".", program("suite.p"), "-tc", "end"}),
              ElementsAre("endlessFirst", "endlessSecond"));
}

TEST_F(Completion, ZshIsToldOfEveryOptionOfTheHelp) {
  if (!find_on_path("zsh")) GTEST_SKIP() << "zsh is not on PATH";
  const Offers specs = offers_in(Process({"zsh", "-fc", R"(
      _arguments() { print -rl -- "$@" }
      words=($1 check --) CURRENT=3
      source $0/_plateau)",
                                          kCompletions, plateau_binary()})
                                     .wait());
  for (const std::string& option : options_in_help("check")) {
    EXPECT_THAT(specs, testing::Contains(testing::ContainsRegex("^\\*?" + option + "=?\\[")));
  }
  EXPECT_THAT(specs, testing::Contains(HasSubstr(":NAME:(auto convergence ")));
}

}  // namespace
}  // namespace plateau::tests
