#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

using Check = CommandTest;

TEST_F(Check, AProofHasEveryPromisedField) {
  Answer answer = ask({"check", program("flood.p")});
  EXPECT_EQ(answer.exit_code, 0);
  EXPECT_EQ(answer.document["format"], 1);
  EXPECT_EQ(answer.result["test"], "Main");
  EXPECT_EQ(answer.result["verdict"], "safe");
  EXPECT_EQ(answer.result["stopped"], "decided");
  for (const char* field :
       {"summary", "bound", "prefix", "states", "seconds", "rounds", "warnings", "prover",
        "stored_states", "transitions", "closure_states", "phase_seconds", "peak_memory_bytes",
        "threads", "invariants", "hot_states", "hunt"}) {
    EXPECT_FALSE(answer.result[field].is_null()) << field;
  }
  EXPECT_EQ(answer.result["rounds"].back()["k"], answer.result["bound"]);
  EXPECT_EQ(answer.result["rounds"].back()["states"], answer.result["states"]);
}

TEST_F(Check, AProofListsWhatItNeverExercised) {
  Answer answer = ask({"check", program("flood.p")});
  json& vacuity = answer.result["vacuity"];
  ASSERT_EQ(vacuity["states_never_entered"].size(), 1);
  EXPECT_EQ(vacuity["states_never_entered"][0]["name"], "Sink.Attic");
  EXPECT_EQ(vacuity["states_never_entered"][0]["line"], 25);
  EXPECT_EQ(vacuity["monitors_without_events"][0]["name"], "Deaf");
  EXPECT_THAT(run({"check", program("flood.p")}).out,
              testing::AllOf(HasSubstr("states   abstract"), HasSubstr("\nsafe: "),
                             HasSubstr("Sink.Attic"), HasSubstr("Deaf")));
}

TEST_F(Check, ABugComesWithItsPlaceItsMessageAndItsRun) {
  Answer answer = ask({"check", program("order.p")});
  EXPECT_EQ(answer.exit_code, 1);
  EXPECT_EQ(answer.result["verdict"], "unsafe");
  EXPECT_EQ(answer.result["bound"], 1);
  EXPECT_EQ(answer.result["found_by"], "search");
  EXPECT_EQ(answer.result["error"]["kind"], "assertion");
  EXPECT_EQ(answer.result["error"]["line"], 13);
  EXPECT_EQ(answer.result["trace"].size(), 6);

  const std::string text = run({"check", program("order.p")}).out;
  for (const char* part : {"Worker(2) in Working sends Report (2) to Main", "chooses true",
                           "last = 2", "prints: got 1", "order.p:13:", "1 came after 2"}) {
    EXPECT_THAT(text, HasSubstr(part));
  }
}

TEST_F(Check, TheTraceIsTheSameOnAnyNumberOfThreads) {
  Answer one = ask({"check", program("order.p"), "--threads", "1"});
  Answer many = ask({"check", program("order.p"), "--threads", "9"});
  EXPECT_EQ(many.result["threads"], 9);
  EXPECT_EQ(many.err, "");
  EXPECT_EQ(one.result["trace"], many.result["trace"]);
}

TEST_F(Check, ABoundExploresAndNeitherAbstractsNorHunts) {
  Answer answer = ask({"check", program("flood.p"), "--bound", "3"});
  EXPECT_EQ(answer.exit_code, 3);
  EXPECT_EQ(answer.result["verdict"], "bounded");
  EXPECT_EQ(answer.result["bound"], 3);
  EXPECT_EQ(answer.result["stopped"], "bound");
  EXPECT_TRUE(answer.result["hunt"].is_null());
  EXPECT_TRUE(answer.result["rounds"].back()["abstract_states"].is_null());
}

TEST_F(Check, AFailedProofShowsItsObstacleAndInvariantsToPaste) {
  Arguments arguments{"check",       program("flood.p"), "--prover", "convergence", "--no-infer",
                      "--no-reduce", "--prefix",         "0",        "--max-bound", "6"};
  Answer answer = ask(arguments);
  EXPECT_EQ(answer.result["verdict"], "bounded");
  EXPECT_FALSE(answer.result["obstacle"]["spurious_state"].empty());
  const std::string candidate = answer.result["obstacle"]["candidate_invariants"].at(0);
  EXPECT_THAT(run(arguments).out, HasSubstr("--invariant '" + candidate + "'"));
  arguments.insert(arguments.end(), {"--invariant", candidate});
  EXPECT_THAT(run(arguments).exit_code, testing::AnyOf(0, 3));
}

TEST_F(Check, InvariantsInferredUnderReductionAreNotCalledFacts) {
  Arguments arguments{"check", program("flood.p"), "--prover", "convergence", "--prefix", "0"};
  EXPECT_THAT(run(arguments).out, HasSubstr("true of the reduced search"));
  arguments.emplace_back("--no-reduce");
  EXPECT_THAT(run(arguments).out, HasSubstr("Inferred, and proved"));
  EXPECT_EQ(ask(arguments).result["invariants"]["inferred_under_reduction"], false);
}

TEST_F(Check, ABrokenInvariantIsBlamedAndItsTraceReplays) {
  Answer answer =
      ask({"check", "--invariant", "Sink: #Tick <= 2", program("flood.p"), "--trace", "t.json"});
  EXPECT_EQ(answer.exit_code, 1);
  EXPECT_EQ(answer.result["error"]["kind"], "invariant");
  EXPECT_THAT(answer.result["error"]["message"], HasSubstr("'Sink: #Tick <= 2' does not hold"));
  EXPECT_EQ(run({"replay", "t.json"}).exit_code, 1);
}

TEST_F(Check, AnInvariantThatTheEmptyQueueBreaksFailsAtOnce) {
  Answer answer = ask({"check", program("flood.p"), "--invariant", "Sink: F Go"});
  EXPECT_EQ(answer.result["error"]["kind"], "invariant");
  EXPECT_EQ(answer.result["trace"].size(), 1);
}

TEST_F(Check, AnInvariantThatIsNotProvedMakesTheVerdictConditional) {
  Answer answer = ask({"check", program("flood.p"), "--invariant", "Sink: #Tick <= 50", "--no-hunt",
                       "--max-bound", "8"});
  EXPECT_EQ(answer.exit_code, 3);
  EXPECT_EQ(answer.result["verdict"], "conditional");
  EXPECT_EQ(answer.result["invariants"]["assumed"], json::array({"Sink: #Tick <= 50"}));
}

TEST_F(Check, ALoopThatMaySpinIsAWarningUnlessAskedOtherwise) {
  const Finished lenient = run({"check", program("spin.p")});
  EXPECT_EQ(lenient.exit_code, 0);
  EXPECT_THAT(lenient.err, testing::AllOf(HasSubstr("spin.p:7:"), HasSubstr("warning")));
  Answer strict = ask({"check", program("spin.p"), "--fail-on-spin", "--trace", "t.json"});
  EXPECT_EQ(strict.result["error"]["kind"], "spin");
  EXPECT_EQ(run({"replay", "t.json"}).exit_code, 1);
}

TEST_F(Check, TestsAreListedAndSelected) {
  EXPECT_EQ(run({"check", program("suite.p"), "--list-tests", "--testcase", "endless"}).out,
            "endlessFirst\nendlessSecond\n");
  EXPECT_EQ(ask({"check", program("suite.p"), "--list-tests"}).document["tests"].size(), 5);
  EXPECT_EQ(ask({"check", program("suite.p"), "--main", "Idle"}).result["verdict"], "safe");
  Answer answer = ask({"check", program("suite.p"), "--testcase", "finite"});
  EXPECT_EQ(answer.document["results"].size(), 3);
  EXPECT_EQ(answer.exit_code, 1);
}

TEST_F(Check, TheCurrentFolderIsTheDefault) {
  folder.write("source/main.p", "machine Main { start state Only { } }");
  EXPECT_EQ(run({"check"}).exit_code, 0);
}

TEST_F(Check, TheProgramsTextCannotDriveTheTerminal) {
  const Finished checked = run({"check", hostile_program(), "--trace", "t.json"});
  const Finished replayed = run({"replay", "t.json"});
  for (const Finished& finished : {checked, replayed}) {
    EXPECT_EQ(finished.exit_code, 1);
    EXPECT_THAT(finished.out, HasSubstr("\\x1b[2J"));
    EXPECT_EQ((finished.out + finished.err).find_first_of("\x1b\x07"), std::string::npos);
  }
  Answer answer = ask({"check", hostile_program()});
  EXPECT_EQ(answer.out.find('\x1b'), std::string::npos);
  EXPECT_THAT(answer.result["error"]["message"], HasSubstr("\x1b[2J"));
}

TEST_F(Check, BadUsageIsInvalidAndNamesItsCause) {
  const std::vector<std::pair<Arguments, std::string>> cases{
      {{"--threads", "0"}, "--threads takes a whole number from 1"},
      {{"--threads", "two"}, "not 'two'"},
      {{"--bound", "-1"}, "--bound"},
      {{"--max-bound", "99999999999999999999"}, "--max-bound takes"},
      {{"--timeout", "nan"}, "--timeout takes"},
      {{"--memory", "2GB"}, "--memory takes"},
      {{"--prover", "magic"}, "auto, convergence, closure or saturation"},
      {{"--timeot", "3"}, "did you mean '--timeout'?"},
      {{"--prefix"}, "--prefix"},
      {{"--seed", "1", "--seed", "2"}, "--seed is given more than once"},
      {{"--trace", "/dev/stdout"}, "a file of its own"},
      {{"--main", "Main", "--testcase", "t"}, "excludes"},
      {{"--main", "Mian"}, "did you mean 'Main'?"},
      {{"missing.p"}, "missing.p"},
      {{"--trace", "nowhere/t.json"}, "cannot write 'nowhere/t.json'"},
      {{"--html", "."}, "cannot write '.'"},
      {{"--trace", "other.p"}, "a part of the program"},
      {{"--trace", "out", "--html", "./out"}, "the same file"},
      {{"--invariant", "#Tick < 2"}, "'Machine: FORMULA'"},
      {{"--invariant", "Sinc: #Tick < 2"}, "did you mean 'Sink'?"},
      {{"--invariant", "Deaf: #Tick < 2"}, "is a spec"},
      {{"--invariant", "Sink: G Tock"}, "  Sink: G Tock\n          ^\n"},
  };
  for (const auto& [options, cause] : cases) {
    Arguments arguments{"check", program("flood.p")};
    arguments.insert(arguments.end(), options.begin(), options.end());
    Answer answer = ask(arguments);
    EXPECT_EQ(answer.exit_code, 2) << cause;
    EXPECT_EQ(answer.result["verdict"], "invalid") << cause;
    EXPECT_THAT(answer.err, HasSubstr(cause));
  }
}

TEST_F(Check, AnOptionWithoutItsValueSaysWhatItNeeds) {
  EXPECT_THAT(run({"check", "--timeout"}).err, HasSubstr("--timeout needs a value: SECONDS"));
}

TEST_F(Check, ABadProgramIsInvalidWithEachErrorsPosition) {
  folder.write("bad.p", "machine Main { start state S { entry {\n  x = 1;\n  y = 2;\n} } }");
  Answer answer = ask({"check", "bad.p"});
  EXPECT_EQ(answer.exit_code, 2);
  ASSERT_EQ(answer.result["errors"].size(), 2);
  EXPECT_EQ(answer.result["errors"][1]["line"], 3);
  EXPECT_THAT(answer.err, HasSubstr("bad.p:2:3: error: "));
  EXPECT_EQ(run({"check", "bad.p"}).out, "");
}

TEST_F(Check, AFileThatCannotBeWrittenAtTheEndLosesNoResult) {
  Answer answer = ask({"check", program("order.p"), "--trace", "/dev/full"});
  EXPECT_EQ(answer.exit_code, 2);
  EXPECT_EQ(answer.result["verdict"], "unsafe");
  EXPECT_THAT(answer.err, HasSubstr("No space left"));
}

TEST_F(Check, HelpAndVersionAreAtHand) {
  EXPECT_THAT(run({"--version"}).out, testing::MatchesRegex("plateau [0-9]+\\.[0-9]+\\.[0-9]+\n"));
  EXPECT_THAT(run({"--help"}).out, HasSubstr("plateau replay TRACE"));
  EXPECT_THAT(run({"check", "--help"}).out, HasSubstr("--fail-on-spin"));
  EXPECT_EQ(run({"replay", "--help"}).exit_code, 0);
  EXPECT_EQ(run({}).exit_code, 2);
  EXPECT_THAT(run({"chek"}).err, HasSubstr("did you mean 'check'?"));
}

}  // namespace
}  // namespace plateau::tests
