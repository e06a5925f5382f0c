// What a result says of how its program was read: warnings, the dialect and stubs.
#include <absl/strings/str_split.h>

#include <filesystem>

#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

using testing::ElementsAre;

std::size_t occurrences(const std::string& text, const std::string& part) {
  return std::vector<std::string>(absl::StrSplit(text, part)).size() - 1;
}

class LoadWarnings : public CommandTest {
 protected:
  void SetUp() override {
    folder.write("A.pproj",
                 "<Project><InputFiles><PFile>a.p</PFile><PFile>PSpecs/</PFile></InputFiles>"
                 "</Project>");
    folder.write("a.p", R"(machine A { start state S {} }
        machine B { start state S { entry { assert false; } } }
        test a [main = A]: { A }; test b [main = B]: { B };)");
  }

  const std::string warning = "cannot find 'PSpecs/'";
};

TEST_F(LoadWarnings, AreInEveryFormOfEveryResultAndOnceOnStandardError) {
  const Finished text = run({"check", "--html", "r.html"});
  EXPECT_EQ(occurrences(text.err, warning), 1);
  EXPECT_EQ(occurrences(text.out, warning), 2);
  EXPECT_EQ(occurrences(folder.read("r.html"), "PSpecs/"), 2);
  Answer answer = ask({"check"});
  ASSERT_EQ(answer.document["results"].size(), 2);
  for (const json& result : answer.document["results"]) {
    EXPECT_THAT(result["warnings"].dump(), HasSubstr(warning));
  }
}

TEST_F(LoadWarnings, StayWithARefusalAListAndAReplay) {
  EXPECT_THAT(ask({"check", "--main", "C"}).result["warnings"].dump(), HasSubstr(warning));
  EXPECT_THAT(run({"check", "--list-tests", "--json"}).out, HasSubstr(warning));
  run({"check", "--trace", "t.json"});
  EXPECT_THAT(ask({"replay", "t.json"}).result["warnings"].dump(), HasSubstr(warning));
}

class Dialects : public CommandTest {
 protected:
  void SetUp() override {
    folder.write("a.p", R"(event E;
        machine Main { start state S { defer E;
          entry { print "{0}", 1; raise E; } } })");
  }
};

TEST_F(Dialects, TheResultNamesTheLineThatMadeItP1) {
  Answer answer = ask({"check"});
  EXPECT_EQ(answer.result["verdict"], "unsafe");
  EXPECT_EQ(answer.result["dialect"]["name"], "p1");
  EXPECT_EQ(answer.result["dialect"]["line"], 3);
  EXPECT_THAT(run({"check", "--html", "r.html"}).out,
              HasSubstr("Read as P 1, because of 'print' with several arguments"));
  EXPECT_THAT(folder.read("r.html"), HasSubstr("Read as P 1"));
}

TEST_F(Dialects, TheOptionOverrulesTheSyntax) {
  Answer answer = ask({"check", "--dialect", "current"});
  EXPECT_EQ(answer.result["verdict"], "safe");
  EXPECT_EQ(answer.result["dialect"], json({{"name", "current"}, {"decided_by", "option"}}));
  EXPECT_THAT(run({"check", "--dialect", "p2"}).err, HasSubstr("auto, current or p1"));
}

TEST_F(Dialects, ATraceKeepsTheOneThatWasChosen) {
  folder.write("a.p", "event E; machine Main { start state S { defer E; entry { raise E; } } }");
  ASSERT_EQ(run({"check", "--dialect", "p1", "--trace", "t.json"}).exit_code, 1);
  EXPECT_EQ(run({"replay", "t.json"}).exit_code, 1);
  EXPECT_NE(run({"replay", "t.json", "--dialect", "current"}).exit_code, 1);
}

class Stubs : public CommandTest {
 protected:
  void SetUp() override {
    folder.write("src/a.p", R"(type Key; type Pair = (a: int, b: seq[Key]);
        fun hash(key: Key, pair: Pair): int;
        fun unused(m: map[int, (int, bool)]);
        machine Main {
          var key: Key;
          fun limit(): int;
          start state S { entry { assert hash(key, default(Pair)) <= limit(); } }
        })");
  }

  Answer check_with(const std::string& stubs) const {
    folder.write("stubs.p", stubs);
    return ask({"check", "src", "--stubs", "stubs.p", "--trace", "t.json"});
  }

  const std::string failing = R"(type Key = int;
      fun three(): int { return 3; }
      fun hash(k: Key, p: Pair): int { return k + choose(three()); }
      machine Main { var calls: int; fun limit(): int { calls = calls + 1; return calls; } })";
};

TEST_F(Stubs, TheRefusalHasASkeletonThatLoads) {
  Answer refused = ask({"check", "src"});
  EXPECT_EQ(refused.exit_code, 2);
  EXPECT_THAT(refused.err, HasSubstr("    fun hash(key: Key, pair: Pair): int {\n"));
  Answer answer = check_with(refused.result["error"]["skeleton"]);
  EXPECT_EQ(answer.result["verdict"], "safe");
  std::vector<std::string> names;
  for (const json& stub : answer.result["stubs"]) names.push_back(stub["name"]);
  EXPECT_THAT(names, ElementsAre("Key", "hash", "Main.limit"));
  EXPECT_THAT(run({"check", "src", "--stubs", "stubs.p"}).out, HasSubstr("fun hash  [stubs.p:2:"));
}

TEST_F(Stubs, ATraceReplaysWithThemAsTheyAreNowOrElseAsTheyWere) {
  ASSERT_EQ(check_with(failing).exit_code, 1);
  folder.write("stubs.p", R"(fun hash(k: Key, p: Pair): int { return choose(3); }
      machine Main { fun limit(): int { return 2; } })");
  EXPECT_EQ(run({"replay", "t.json"}).exit_code, 0);
  std::filesystem::remove(folder.path("stubs.p"));
  EXPECT_EQ(ask({"replay", "t.json"}).result["same_error"], true);
}

TEST_F(Stubs, MayLieAmongTheProgramsFiles) {
  folder.write("src/stubs.p", failing);
  EXPECT_EQ(run({"check", "src", "--stubs", "src/stubs.p"}).exit_code, 1);
}

TEST_F(Stubs, ThatDoNotFitAreRefused) {
  EXPECT_THAT(check_with("fun hash(k: Key): int { return 0; }").err,
              HasSubstr("stubs.p:1:5: error: the stub 'hash' must take and return the types"));
  EXPECT_THAT(check_with("type Pair = int;").err, HasSubstr("'Pair' is already declared"));
  EXPECT_THAT(check_with("machine Mian { fun limit(): int { return 0; } }").err,
              HasSubstr("the program has no machine 'Mian'"));
  EXPECT_THAT(run({"check", "src", "--stubs", "none.p"}).err, HasSubstr("no such file of stubs"));
}

TEST_F(Stubs, AreNotNeededForATypeThatIsOnlyCopiedAndCompared) {
  folder.write("src/a.p", R"(type Key; event E: Key;
      machine Main { var key: Key; start state S {
        entry { send this, E, key; } on E do (k: Key) { assert k == default(Key); } } })");
  EXPECT_EQ(run({"check", "src"}).exit_code, 0);
}

}  // namespace
}  // namespace plateau::tests
