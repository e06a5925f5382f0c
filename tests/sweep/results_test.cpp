#include <algorithm>

#include <nlohmann/json.hpp>

#include "tests/sweep/fixture.h"

namespace plateau::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST_F(Sweep, TheExitCodeSaysWhetherTheExpectationsHeld) {
  folder_.write("broken.p", "machine {");
  configure(R"("expect": "safe", "compare-bounded": false, "programs": ["safe.p",
      {"path": "buggy.p", "expect": ["unsafe", "bounded"]},
      {"path": "broken.p", "expect": "invalid"},
      {"path": "endless.p", "limits": {"timeout": 0.2}, "expect": "unknown"}])");
  EXPECT_EQ(sweep().exit_code, 0);
  EXPECT_THAT(column("verdict"), ElementsAre("safe", "unsafe", "invalid", "unknown"));

  configure(R"("expect": "safe", "programs": ["buggy.p"])");
  const Finished run = sweep();
  EXPECT_EQ(run.exit_code, 1);
  EXPECT_THAT(run.out, HasSubstr("buggy.p: expected safe, got unsafe"));
  EXPECT_THAT(column("as_expected"), ElementsAre("false"));
  EXPECT_THAT(folder_.read("out/report.html"), HasSubstr("Not as expected"));
}

TEST_F(Sweep, EachProofGetsABoundedOnlyTwinAtItsBound) {
  configure(R"("programs": ["safe.p", "buggy.p"],
      "options": {"prover": "convergence", "no-reduce": true, "no-infer": true})");
  ASSERT_EQ(sweep().exit_code, 0);
  ASSERT_THAT(column("verdict"), ElementsAre("safe", "bounded", "unsafe"));
  const SweepRow proof = rows()[0];
  const SweepRow twin = rows()[1];
  EXPECT_EQ(twin.at("twin_of"), proof.at("id"));
  EXPECT_EQ(twin.at("command"), "check --bound " + proof.at("bound") + " --no-reduce --threads 1");
  EXPECT_EQ(twin.at("states"), proof.at("states"));
  EXPECT_GT(std::stod(proof.at("explore_seconds")), 0);
  EXPECT_GT(std::stod(proof.at("peak_memory_bytes")), 1e5);
  EXPECT_THAT(run_plateau({"--version"}).out, HasSubstr(proof.at("version")));
}

TEST_F(Sweep, EachTestIsAJobAndItsFilesAreKept) {
  folder_.write("tests.p",
                "test tcA [main = Main]: { Main, Sink };\n"
                "test tcAB [main = Sink]: { Sink };\n");
  configure(R"("programs": [{"path": ["buggy.p", "tests.p"]}], "compare-bounded": false,
               "options": {"trace": true, "html": true})");
  ASSERT_EQ(sweep().exit_code, 0);
  ASSERT_THAT(column("test"), ElementsAre("tcA", "tcAB"));
  EXPECT_THAT(column("verdict"), ElementsAre("unsafe", "safe"));
  EXPECT_TRUE(folder_.has("out/trace/" + column("id")[0] + ".json"));
  EXPECT_TRUE(folder_.has("out/html/" + column("id")[1] + ".html"));
}

TEST_F(Sweep, TheReportHasItsThreeTablesAndTwoPlots) {
  configure(R"("programs": ["safe.p"], "matrix": {"threads": [1, 2]}, "repetitions": 2)");
  ASSERT_EQ(sweep().exit_code, 0);
  const std::string page = folder_.read("out/report.html");
  EXPECT_THAT(page, HasSubstr("4 of 4 jobs finished, all as expected"));
  EXPECT_THAT(page, HasSubstr("<code>--threads 2</code>"));
  EXPECT_THAT(page, HasSubstr("Proof against bounded-only exploration"));
  EXPECT_THAT(page, HasSubstr("Speed-up by threads"));
  EXPECT_THAT(page, HasSubstr("1.00×"));
  EXPECT_LT(page.find("<svg"), page.rfind("<svg"));
  EXPECT_THAT(page, Not(HasSubstr("src=")));
}

TEST_F(Sweep, AResultWithWarningsIsMarkedInEveryTable) {
  folder_.write("spin.p", "machine Main { start state S { entry { while ($) { } } } }");
  configure(R"("programs": ["spin.p", "safe.p"], "compare-bounded": false)");
  EXPECT_THAT(sweep().out, HasSubstr("1 result with warnings"));
  sweep();  // Now from the records.
  const std::string warning = nlohmann::json::parse(column("warnings")[0]).at(0);
  EXPECT_THAT(warning, HasSubstr("spin.p:1"));
  EXPECT_EQ(column("warnings")[1], "[]");
  EXPECT_THAT(folder_.read("out/results.csv"), HasSubstr(warning));
  const std::string page = folder_.read("out/report.html");
  EXPECT_THAT(page, HasSubstr("<h2>Warnings</h2>"));
  EXPECT_THAT(page, HasSubstr(">1 warning</a>"));
  EXPECT_EQ(page.find("badge warning"), page.rfind("badge warning"));
}

TEST_F(Sweep, EachRowSaysWhatBecameOfLiveness) {
  folder_.write("stuck.p", R"(
    event Poll;
    event Done;
    machine Main { start state S { entry { send this, Poll; } on Poll goto S; } }
    spec Ends observes Done { start hot state Busy { on Done goto Idle; } cold state Idle { } })");
  configure(R"("compare-bounded": false, "programs": [
      "safe.p", {"path": "stuck.p", "matrix": {"no-liveness": [false, true]}}])");
  ASSERT_EQ(sweep().exit_code, 0);
  EXPECT_THAT(column("verdict"), ElementsAre("safe", "unsafe", "safe"));
  EXPECT_THAT(column("liveness"), ElementsAre("none", "violated", "off"));
  EXPECT_EQ(std::stod(column("liveness_seconds")[2]), 0);
  EXPECT_THAT(folder_.read("out/report.html"), HasSubstr("<td>violated</td>"));
}

TEST_F(Sweep, OpenLivenessIsNotSafeEnoughWhereLivenessIsRequired) {
  configure(R"("programs": ["safe.p"], "matrix": {"require-liveness": [false, true]},
               "compare-bounded": false, "expect": "safe")");
  ASSERT_EQ(sweep().exit_code, 0);
  for (const auto& [name, text] : records()) {
    nlohmann::json record = nlohmann::json::parse(text);
    record["outcome"]["liveness"] = "open";
    folder_.write("out/jobs/" + name, record.dump());
  }
  EXPECT_EQ(sweep().exit_code, 1);
  EXPECT_THAT(column("as_expected"), ElementsAre("true", "false"));
}

TEST_F(Sweep, AFolderThatAProjectListsInVainIsAWarningOfItsRow) {
  folder_.write("PSrc/main.p", folder_.read("safe.p"));
  folder_.write(
      "app.pproj",
      "<Project><InputFiles><PFile>PSrc/</PFile><PFile>PSpecs/</PFile></InputFiles></Project>");
  configure(R"("programs": ["app.pproj"], "compare-bounded": false)");
  EXPECT_THAT(sweep({"--dry-run"}).err, HasSubstr("warning: cannot find 'PSpecs/'"));
  sweep();
  EXPECT_THAT(column("warnings"), ElementsAre(HasSubstr("PSpecs")));

  folder_.write("app.pproj", "<Project><InputFiles><PFile>PSrc/</PFile></InputFiles></Project>");
  sweep();
  EXPECT_THAT(column("warnings"), ElementsAre("[]"));
}

TEST_F(Sweep, ALongTraceTakesTheSweepLessMemoryThanItsJob) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer holds on to freed memory";
#endif
  folder_.write("long.p", R"(event E; machine Main { var n: int; start state S {
      entry { send this, E; } on E do { n = n + 1; assert n < 15000; send this, E; } } })");
  configure(R"("programs": ["long.p"], "options": {"no-hunt": true})");
  const Finished run = sweep();
  ASSERT_THAT(column("verdict"), ElementsAre("unsafe"));
  EXPECT_LT(run.peak_bytes, std::stod(column("peak_memory_bytes")[0]) * 1.1);
}

TEST_F(Sweep, ARecordWithoutLivenessOrWarningsIsStillRead) {
  configure(R"("programs": ["buggy.p"])");
  sweep();
  const auto [name, text] = *records().begin();
  nlohmann::json record = nlohmann::json::parse(text);
  ASSERT_EQ(record["outcome"].erase("liveness") + record["outcome"].erase("warnings"), 2U);
  folder_.write("out/jobs/" + name, record.dump());
  EXPECT_THAT(sweep().err, HasSubstr("0 to run"));
  EXPECT_THAT(column("liveness"), ElementsAre("null"));
}

TEST_F(Sweep, EachSeedIsAJobAndOnlyNewOnesRun) {
  configure(R"("programs": ["buggy.p"], "matrix": {"seed": [1]})");
  sweep();
  configure(R"("programs": ["buggy.p"], "matrix": {"seed": [1, 18446744073709551615]})");
  EXPECT_THAT(sweep().err, HasSubstr("1 finished earlier, 1 to run"));
  ASSERT_THAT(column("verdict"), ElementsAre("unsafe", "unsafe"));
  EXPECT_THAT(column("command")[1], HasSubstr("--seed 18446744073709551615 "));
}

TEST_F(Sweep, OptionsThatCheckWouldRefuseAreRefusedBeforeAnyJob) {
  configure(
      R"("programs": ["safe.p"], "options": {"without": ["luck"], "schedules": 5, "bound": 1,
      "no-liveness": true, "require-liveness": true})");
  const Finished run = sweep();
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_THAT(run.err, HasSubstr("'luck' cannot be turned off"));
  EXPECT_THAT(run.err, HasSubstr("'schedules' counts random runs"));
  EXPECT_THAT(run.err, HasSubstr("'no-liveness' excludes 'require-liveness'"));
}

TEST_F(Sweep, UsersTextStaysText) {
  const std::string awkward = "-a $(b) 'c'.p";
  folder_.write(awkward, folder_.read("safe.p"));
  configure(R"("title": "<script>alert(1)</script>", "matrix": {"threads": [1, 2]}, "programs": [
      "-a*", {"path": "safe.p", "name": "=SUM(1,\"2\")\n<img>\u001b[2J"}])");
  const Finished run = sweep();
  ASSERT_EQ(run.exit_code, 0) << run.err;
  EXPECT_THAT(run.err, Not(HasSubstr("\x1b")));
  EXPECT_EQ(column("program").front(), awkward);
  EXPECT_EQ(column("program").back(), "=SUM(1,\"2\")\n<img>\x1b[2J");

  const std::string csv = folder_.read("out/results.csv");
  EXPECT_THAT(csv, testing::StartsWith("format,id,experiment,program,test,"));
  EXPECT_THAT(csv, HasSubstr(",'" + awkward + ","));
  EXPECT_THAT(csv, HasSubstr(",\"'=SUM(1,\"\"2\"\")\n<img>\\x1b[2J\","));
  EXPECT_EQ(std::count(csv.begin(), csv.end(), '\r'), 1 + std::ssize(rows()));

  const std::string page = folder_.read("out/report.html");
  EXPECT_THAT(page, HasSubstr("&lt;img&gt;"));
  EXPECT_THAT(page, Not(HasSubstr("<img>")));
  EXPECT_THAT(page, Not(HasSubstr("<script>")));
}

}  // namespace
}  // namespace plateau::tests
