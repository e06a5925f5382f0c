#include "frontend/link/select.h"
#include "tests/frontend/source/loading.h"

namespace plateau::frontend {
namespace {

using Lines = std::vector<std::string>;

std::string with_machines(const std::string& declarations) {
  return R"(
    event ask; event tell;
    interface Service() receives ask;
    interface Spare() receives ask;
    interface Numbered(int) receives ask;
    param n: int; param k: int; param up: bool;
    machine Client receives tell; sends ask; { start state S { entry { new Service(); } } }
    machine Server receives ask; sends tell; { start state S {} }
    machine Main { start state S {} }
    machine Fussy { start state S { entry (b: bool) {} } }
    spec Asks observes ask { start state S {} }
    spec Tells observes tell { start state S {} }
    module Back = { Server -> Service };
  )" + declarations;
}

Selection selection_from(const std::string& text, const TestChoice& choice = {}) {
  const Loaded loaded = load_text(text);
  EXPECT_NE(loaded.program, nullptr) << rendered(loaded.errors);
  return loaded.program ? select_tests(*loaded.program, choice) : Selection{};
}

// For each binding: its interface and machine, what it creates by another name, and its specs.
Lines links_of(const std::string& declarations, const TestChoice& choice = {}) {
  const Loaded loaded = load_text(with_machines(declarations));
  if (!loaded.program) return {rendered(loaded.errors)};
  const Program& program = *loaded.program;
  const auto linking = select_tests(program, choice).tests.at(0).linking;
  Lines lines;
  for (const auto& [interface, binding] : linking->bindings) {
    std::string line = interface == linking->main ? "*" : "";
    line += program.interfaces[interface].name + "=" + program.machines[binding.machine].name;
    for (const auto& [written, created] : binding.renamed) {
      line += " " + program.interfaces[written].name + ">" + program.interfaces[created].name;
    }
    for (const MachineIndex spec : binding.specs) line += " +" + program.machines[spec].name;
    lines.push_back(line);
  }
  return lines;
}

Lines names_for(const std::string& heading) {
  return names_of_tests(
      selection_from(with_machines("test " + heading + " t [main = Main]: { Main };")).tests);
}

TEST(Modules, ASpecWatchesOnlyTheModuleItIsAttachedTo) {
  EXPECT_EQ(
      links_of(
          "test t [main = Client]: assert Asks in (compose { Client }, assert Tells in Back);"),
      (Lines{"Service=Server +Asks +Tells", "*Client=Client +Asks"}));
}

TEST(Modules, RenamingRedirectsCreationAndBinding) {
  EXPECT_EQ(links_of("test t [main = Client]: rename Service to Spare in union { Client }, Back;"),
            (Lines{"Spare=Server", "*Client=Client Service>Spare"}));
  EXPECT_EQ(links_of("test t [main = Client]: union Back, rename Spare to Service in "
                     "rename Service to Spare in { Client };"),
            (Lines{"Service=Server", "*Client=Client Service>Service"}));
}

TEST(Modules, HidingChangesNoLink) {
  EXPECT_EQ(links_of("implementation i [main = Client]: hidei Service in hidee ask in union { "
                     "Client }, Back;"),
            (Lines{"Service=Server", "*Client=Client"}));
}

TEST(Modules, P1WritesTheInterfaceFirst) {
  const Loaded loaded =
      load_text("interface I(); machine M { start state S {} } test t: main M in { I -> M };");
  ASSERT_NE(loaded.program, nullptr) << rendered(loaded.errors);
  EXPECT_EQ(loaded.program->interfaces[loaded.program->tests[0].linking->main].name, "I");
}

TEST(Modules, AScenarioJoinsEveryTestAndIsNeverHot) {
  const std::string scenario = "scenario Seen observes ask { start hot state S {} }";
  EXPECT_EQ(links_of(scenario + "test t [main = Server]: { Server };"),
            Lines{"*Server=Server +Seen"});
  EXPECT_EQ(load_text(with_machines(scenario)).program->machines.back().states[0].temperature,
            Temperature::Warm);
}

TEST(Modules, ThatAreIllFormedAreRefused) {
  const std::vector<Refusal> cases = {
      {"module A = B; module B = A;", "in terms of itself"},
      {"module A = Bakc;", "did you mean 'Back'?"},
      {"module A = Main;", "write { Main }"},
      {"module Back = { Main };", "already declared"},
      {"module A = { Main, Main };", "bound twice"},
      {"module A = { Asks };", "is a spec"},
      {"module A = { Client -> Service };", "does not receive all"},
      {"module A = { Fussy -> Numbered };", "a payload of bool, not int"},
      {"module A = union Back, Back;", "bound in more than one"},
      {"module A = union (assert Tells in Back), assert Tells in { Main };", "attached in more"},
      {"module A = compose Back, { Main };", "two can send 'tell'"},
      {"machine C sends; { start state S { entry { new Service(); } } } "
       "module A = compose { Client }, { C };",
       "two create 'Service'"},
      {"module A = assert Main in Back;", "not a spec"},
      {"module A = assert Asks in Back;", "which no machine of this module sends"},
      {"module A = assert Tells, Tells in Back;", "already attached"},
      {"module A = rename Service to Client in Back;", "the same events"},
      {"module A = rename Spare to Numbered in Back;", "neither binds nor creates"},
      {"module A = rename Service to Service in Back;", "already binds or creates"},
      {"module A = hidee ask in Back;", "both sends and receives"},
      {"module A = union (hidee ask in { Main }), Back;", "'ask' is hidden in one"},
      {"module A = hidei Service in Back;", "both binds and creates"},
      {"test t [main = Client]: { Client };", "creates 'Service'"},
      {"test t [main = Main]: Back;", "not in the test's module"},
      {"test t: { Main };", "no main machine"},
      {"test t [main = Server]: Back; test t [main = Server]: Back;", "already declared"},
  };
  for (const auto& [text, cause] : cases) expect_refused(with_machines(text), cause);
}

TEST(ParameterisedTests, AreNamedForTheirValuesWithTheFirstVaryingFastest) {
  EXPECT_EQ(names_for("param (n in [-1, 2], up in [true, false])"),
            (Lines{"t___n_neg1__up_true", "t___n_2__up_true", "t___n_neg1__up_false",
                   "t___n_2__up_false"}));
  EXPECT_EQ(names_for("param (n in [0, 2, 3], k in [4]) assume (n != 0 && k % n == 0)"),
            Lines{"t___n_2__k_4"});
}

TEST(ParameterisedTests, GiveEveryParamAValue) {
  const auto tests =
      selection_from(with_machines("test param (k in [-7]) t [main = Main]: { Main };")).tests;
  ASSERT_EQ(tests.at(0).param_values.size(), 3);
  EXPECT_EQ(tests[0].param_values[0].kind, ExprKind::Default);
  EXPECT_EQ(tests[0].param_values[1].integer, -7);
}

TEST(ParameterisedTests, CoverEveryPairWithFewAssignments) {
  const std::string ranges = "param (n in [1, 2], k in [1, 2], up in [false, true]) ";
  const Lines pairs = {"t___n_1__k_1__up_false", "t___n_2__k_2__up_false", "t___n_2__k_1__up_true",
                       "t___n_1__k_2__up_true"};
  EXPECT_EQ(names_for(ranges + "(2 wise)"), pairs);
  EXPECT_EQ(names_for(ranges + "pairwise"), pairs);
  EXPECT_EQ(names_for(ranges + "(1 wise)").size(), 2);
  EXPECT_EQ(names_for(ranges + "assume up (3 wise)").size(), 4);
}

TEST(ParameterisedTests, WithBadHeadingsAreRefused) {
  std::string many = "0";
  for (int i = 1; i < 400; ++i) many += "," + std::to_string(i);
  const std::vector<Refusal> cases = {
      {"param (z in [1])", "there is no param 'z'"},
      {"param (n in [true])", "'n' must be int"},
      {"param (n in [1, 1])", "listed twice"},
      {"param (n in [1], n in [2])", "given values twice"},
      {"param (n in [1]) assume (n)", "the assumption must be bool"},
      {"param (n in [1]) assume (k > 0)", "the params that it lists"},
      {"param (n in [0]) assume (1 / n > 0)", "divides by zero"},
      {"param (n in [65536]) assume (n * n > 0)", "overflows"},
      {"param (n in [1]) (0 wise)", "a number from 1 to 1"},
      {"param (n in [1]) (2 wise)", "a number from 1 to 1"},
      {"param (n in [" + many + "], k in [" + many + "])", "more than 100000 assignments"},
  };
  for (const auto& [heading, cause] : cases) {
    expect_refused(with_machines("test " + heading + " t [main = Main]: { Main };"), cause);
  }
}

TEST(Selection, TakesAnExactNameOverAPrefix) {
  const std::string text = with_machines(
      "test run [main = Server]: Back; test run2 [main = Server]: Back; test walk [main = Server]: "
      "Back;");
  EXPECT_EQ(names_of_tests(selection_from(text).tests), (Lines{"run", "run2", "walk"}));
  EXPECT_EQ(names_of_tests(selection_from(text, {"ru"}).tests), (Lines{"run", "run2"}));
  EXPECT_EQ(names_of_tests(selection_from(text, {"run"}).tests), Lines{"run"});
  EXPECT_EQ(
      selection_from(text, {"wlak"}).error->message,
      "no test's name starts with 'wlak'; the tests are: run, run2, walk; did you mean 'walk'?");
}

TEST(Selection, StartsAMachineWithEverySpecAttached) {
  EXPECT_EQ(links_of("")[2], "*Main=Main +Asks +Tells");
  EXPECT_EQ(links_of("test t [main = Main]: { Main };", {.main = "Server"})[1],
            "*Server=Server +Asks +Tells");
  EXPECT_TRUE(selection_from(with_machines(""), {.main = "Asks"})
                  .error->message.starts_with("'Asks' is a spec"));
  EXPECT_TRUE(selection_from(with_machines(""), {.main = "main"})
                  .error->message.ends_with("did you mean 'Main'?"));
  EXPECT_TRUE(selection_from("machine M { start state S {} }")
                  .error->message.ends_with("--main with one of: M"));
}

TEST(Selection, WarnsOfAMainMachineThatNeedsAPayload) {
  EXPECT_EQ(load_text(with_machines("test t [main = Fussy]: { Fussy };")).warnings.size(), 1);
}

TEST(Selection, ATestThatCannotRunSaysWhyAndSparesTheOthers) {
  const std::vector<Refusal> cases = {
      {"fun hash(): int; fun g() { hash(); } machine M { start state S { exit { g(); } } }"
       "machine Top { start state S { entry { new M(); } } } test t [main = Top]: { Top, M };",
       "M uses the foreign function 'hash'"},
      {"pure p(): bool; machine M { start state S { entry { assert p(); } } } test t [main = M]: { "
       "M };",
       "M uses the pure function 'p'"},
      {"machine M { start state S { entry { assume this is S; } } } test t [main = M]: { M };",
       "M runs code with 'is'"},
      {"fun log(); spec W observes ask { start state S { entry { log(); } } }"
       "test t [main = Main]: assert W in { Main };",
       "W uses the foreign function 'log'"},
      {"machine M { start state S { entry (i: int) { assert i == 0; } } } test t [main = M]: { M "
       "};",
       "M uses its payload"},
      {"test t [main = Main]: { Main } refines { Main };", "'t' is a refinement test"},
      {"test param (n in [1]) assume (n > 1) t [main = Main]: { Main };", "no assignment"},
  };
  for (const auto& [text, cause] : cases) {
    const auto tests = selection_from(with_machines(text + "test u [main = Server]: Back;")).tests;
    ASSERT_EQ(tests.size(), 2);
    EXPECT_EQ(tests[0].cannot_run.value_or(Diagnostic{}).message.substr(0, cause.size()), cause);
    EXPECT_FALSE(tests[1].cannot_run);
  }
  EXPECT_TRUE(
      selection_from(with_machines(""), {.main = "Client"})
          .tests.at(0)
          .cannot_run->message.starts_with("no machine is bound to the interface 'Service'"));
}

TEST(Selection, ForeignCodeThatNothingReachesIsNoObstacle) {
  const auto tests = selection_from(
                         "type Key; fun hash(k: Key): int; machine Main { "
                         "fun unused(k: Key) { hash(k); } start state S {} }")
                         .tests;
  EXPECT_FALSE(tests.at(0).cannot_run);
}

}  // namespace
}  // namespace plateau::frontend
