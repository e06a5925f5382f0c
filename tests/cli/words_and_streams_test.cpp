#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

constexpr const char* kFailingMain = "machine Main { start state S { entry { assert false; } } }";

using CommandWords = CommandTest;

TEST_F(CommandWords, APathIsTakenAsItIsWritten) {
  folder.write("old/main.p", "machine Main { start state S { } }");
  for (const std::string name : {"[old]", "[old,old]", "[]", "{}", "%%", "++", ":old", "a=b"}) {
    folder.write(name + "/main.p", kFailingMain);
    const std::string trace = name.front() + ("t" + name);
    EXPECT_EQ(run({"check", name, "--trace", trace}).exit_code, 1) << name;
    EXPECT_EQ(run({"replay", trace, name}).exit_code, 1) << name;
  }
  folder.write("-tc/main.p", kFailingMain);
  EXPECT_EQ(run({"check", "--", "-tc"}).exit_code, 1);
}

TEST_F(CommandWords, AValueIsTakenAsItIsWritten) {
  const std::string flood = program("flood.p");
  EXPECT_EQ(run({"check", flood, "--html", "[a,b]", "--junit=[c]", "-o", "-v"}).exit_code, 0);
  EXPECT_TRUE(folder.has("[a,b]") && folder.has("[c]") && folder.has("-v/report.html"));
  for (const std::string formula : {"[Sink: G Tick]", "%%", "[]", ""}) {
    EXPECT_EQ(run({"check", flood, "--invariant", formula}).exit_code, 2) << formula;
  }
  EXPECT_THAT(run({"sweep", "[c.json]", "--dry-run"}).err, HasSubstr("[c.json]"));
  EXPECT_THAT(run({"sweep", "c.json", "--dry-run", "--set", "[a,b]"}).err, HasSubstr("not [a,b]"));
}

TEST_F(CommandWords, AnEmptyValueAfterAnEqualsSignDoesNotTakeTheNextWord) {
  Answer answer = ask({"check", "--list-tests", "--testcase=", program("suite.p")});
  EXPECT_EQ(answer.document["tests"].size(), 5);
}

class LostOutput : public CommandTest {
 protected:
  int exit_code_of(const std::string& script, const Arguments& arguments) const {
    Arguments command{"bash", "-c", script, plateau_binary()};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return Process(command, {folder.path()}).wait().exit_code;
  }
};

TEST_F(LostOutput, EveryCommandExitsWithTwo) {
  run({"check", program("order.p"), "--trace", "t.json"});
  const std::string sweep = PLATEAU_SOURCE_DIR "/configs/examples.json";
  for (const Arguments& arguments :
       std::vector<Arguments>{{"--version"},
                              {"--help"},
                              {"check", "--help"},
                              {"check", "--version"},
                              {"check", program("flood.p")},
                              {"check", program("order.p"), "--json"},
                              {"check", program("suite.p"), "--list-tests"},
                              {"replay", "t.json"},
                              {"sweep", "--schema"},
                              {"sweep", sweep, "--dry-run"}}) {
    EXPECT_EQ(exit_code_of(R"("$0" "$@" >/dev/full)", arguments), 2) << arguments.back();
    EXPECT_EQ(exit_code_of(R"("$0" "$@" >&-)", arguments), 2) << arguments.back();
  }
}

TEST_F(LostOutput, ALimitOnTheSizeOfFilesIsAnErrorAndNoKill) {
  const Arguments arguments{"check", program("order.p"), "--html", "page.html"};
  EXPECT_EQ(exit_code_of(R"(ulimit -f 4; "$0" "$@" >/dev/null)", arguments), 2);
}

TEST_F(LostOutput, AReaderWhoHasLeftChangesNoExitCode) {
  const char* script = R"(mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; "$0" "$@" >&4)";
  EXPECT_EQ(exit_code_of(script, {"check", program("order.p")}), 1);
}

}  // namespace
}  // namespace plateau::tests
