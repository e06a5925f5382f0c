#include <csignal>

#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

using Limits = CommandTest;

TEST_F(Limits, ATimeoutSaysWhatWasCoveredAndWhatGrows) {
  Answer answer = ask({"check", program("counter.p"), "--timeout", "1"});
  EXPECT_EQ(answer.exit_code, 3);
  EXPECT_EQ(answer.result["verdict"], "unknown");
  EXPECT_EQ(answer.result["stopped"], "timeout");
  EXPECT_GT(answer.result["hunt"]["runs"], 0);
  EXPECT_EQ(answer.result["cause"], "growing-data");
  EXPECT_EQ(answer.result["growth"].at(0)["name"], "Main.count");
  EXPECT_EQ(answer.result["growth"].at(0)["line"], 5);
}

TEST_F(Limits, EndlessTestsLeaveTimeForTheOthers) {
  Answer answer = ask({"check", program("suite.p"), "--timeout", "2.5"});
  Arguments verdicts;
  for (const json& result : answer.document["results"]) verdicts.push_back(result["verdict"]);
  EXPECT_EQ(verdicts, (Arguments{"unknown", "unknown", "safe", "unsafe", "unsafe"}));
  EXPECT_EQ(answer.exit_code, 1);
}

TEST_F(Limits, EveryTestGetsAllTheMemoryAndNoMore) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer holds on to freed memory";
#endif
  Answer answer =
      ask({"check", program("suite.p"), "--testcase", "endless", "--memory", "0.1", "--no-hunt"});
  json& second = answer.document["results"][1];
  EXPECT_EQ(answer.result["stopped"], "memory");
  EXPECT_EQ(second["stopped"], "memory");
  EXPECT_GT(second["stored_states"], answer.result["stored_states"].get<int>() / 3);
  EXPECT_LT(second["peak_memory_bytes"], 100'000'000);
}

TEST_F(Limits, TablesOfEverNewQueuesStayWithinTheMemoryAlsoWhileABugIsReported) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer holds on to freed memory";
#endif
  for (const auto& [failing, stopped] :
       {std::pair("-1", "memory"), std::pair("60000", "decided")}) {
    folder.write("bits.p", std::string(R"(event eBit: bool;
      machine Main { start state S { entry {
        var receiver: machine; receiver = new Receiver(); while (true) send receiver, eBit, $; } } }
      machine Receiver { var n: int; start state S { on eBit do (bit: bool) {
        n = 2 * n; if (bit) n = n + 1; assert n != )") +
                               failing + "; } } }");
    Answer answer = ask({"check", "bits.p", "--memory", "0.1", "--no-hunt", "--threads", "2"});
    EXPECT_EQ(answer.result["stopped"], stopped);
    EXPECT_LT(answer.result["peak_memory_bytes"], 103'000'000);
  }
}

TEST_F(Limits, ALongRunIsFoundAndWrittenInEveryFormWithinTheMemory) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer holds on to freed memory";
#endif
  const std::string self_sender = R"(event E; machine Main { var n: int; start state S {
      entry { send this, E; } on E do { n = n + 1; )";
  const std::vector<std::string> programs{self_sender + "assert n < 10000; send this, E; } } }",
                                          self_sender + "print \"" + std::string(20'000, 'x') +
                                              "\"; assert n < 2000; send this, E; } } }",
                                          R"(event Token: int;
      machine Main { var first: machine; start state S {
        entry { var i: int; first = this;
          while (i < 300) { first = new Link(first); i = i + 1; } send first, Token, 0; }
        on Token do (lap: int) { assert lap < 5; send first, Token, lap + 1; } } }
      machine Link { var next: machine; start state S {
        entry (m: machine) { next = m; } on Token do (lap: int) { send next, Token, lap; } } })"};
  for (const std::string& text : programs) {
    folder.write("long.p", text);
    const Finished finished = run(
        {"check", "long.p", "--memory", "0.045", "--threads", "1", "--no-hunt", "-v", "-o", "out"});
    EXPECT_EQ(finished.exit_code, 1) << text.substr(0, 200);
    EXPECT_LT(finished.peak_bytes, 45'000'000) << text.substr(0, 200);
  }
}

TEST_F(Limits, ALimitTooSmallToStartGivesNoVerdict) {
  for (const char* limit : {"--memory", "--timeout"}) {
    Answer answer = ask({"check", program("flood.p"), limit, "1e-9"});
    EXPECT_EQ(answer.exit_code, 3);
    EXPECT_EQ(answer.result["verdict"], "unknown");
    EXPECT_EQ(answer.result["stopped"], limit + 2);
  }
}

TEST_F(Limits, ABugIsReportedThoughALogThatDecidesNothingOutgrowsTheInterpreter) {
  for (const std::string growth : {"log = (log, log);", "log = (log,);"}) {
    folder.write("log.p",
                 "event E; machine Main { var log: any; var n: int; start state S {"
                 "entry { send this, E; } on E do { " +
                     growth + "n = n + 1; assert n < 250; send this, E; } } }");
    Answer answer = ask({"check", "log.p", "--trace", "t.json"});
    EXPECT_EQ(answer.result["verdict"], "unsafe");
    EXPECT_THAT(answer.result["warnings"].dump(), HasSubstr("is of the reduced program"));
    EXPECT_EQ(ask({"replay", "t.json"}).result["same_error"], true);
  }
}

TEST_F(Limits, ASignalEndsTheCheckWithAResultForEveryTest) {
  for (const int signal : {SIGINT, SIGTERM}) {
    Process process(plateau_command(
        {"check", program("suite.p"), "-tc", "endless", "--json", "--memory", "2", "-v"}));
    ASSERT_TRUE(
        eventually([&] { return process.err_so_far().find(", k = ") != std::string::npos; }));
    process.signal(signal);
    const Finished finished = process.wait();
    EXPECT_EQ(finished.exit_code, 3);
    const json results = json::parse(finished.out)["results"];
    EXPECT_EQ(results.size(), 2);
    for (const json& result : results) EXPECT_EQ(result["stopped"], "signal");
  }
}

TEST_F(Limits, ProgressShowsOnATerminalOnly) {
  const Arguments arguments{"check", program("counter.p"), "--timeout", "1"};
  EXPECT_EQ(run(arguments).err, "");
  if (!find_on_path("script")) GTEST_SKIP() << "script(1), which makes a terminal, is not on PATH";
  const Launch launch{
      folder.path(),
      {"TERM=xterm", "SHELL=/bin/sh", "TOOL=" + plateau_binary(), "P=" + arguments[1]}};
  Process terminal({"script", "-qc", R"("$TOOL" check "$P" --memory 2 --timeout 60)", "/dev/null"},
                   launch);
  EXPECT_TRUE(
      eventually([&] { return terminal.out_so_far().find(", k = ") != std::string::npos; }));
}

}  // namespace
}  // namespace plateau::tests
