// Loads the public programs, in place.
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>

#include "tests/frontend/source/loading.h"

namespace plateau::frontend {
namespace {

struct Cause {
  std::string message;
  std::set<std::string> cases;
};

// The fault that each StaticError case was written to show. The `swap` cases test a feature that
// P has dropped, and P refuses them for that too. StartMachineNullParam's fault is a warning, as P
// refuses that case only for a stray semicolon.
std::vector<Cause> static_causes() {
  return {
      {"a 'goto ... with' function cannot",
       {"ControlImpureEnclosedFunCalls", "ControlImpureInGoto1", "ControlImpureInGoto4",
        "ControlImpureInGoto7"}},
      {"an exit function cannot use 'pop'",
       {"ControlImpureInExit1", "ControlImpureInExit2", "ControlImpureInExit3",
        "ControlImpureInExit4"}},
      {"an exit function cannot use 'raise'", {"ControlImpureInExit6", "RaiseInExitFun"}},
      {"already has a start state", {"DuplicateStart"}},
      {"already says what to do with",
       {"DuplicateTransitions", "ActionAndTransitionSameEvent", "DeferIgnoreSameEvent",
        "EventDeferredHandledSameState", "EventDeferredTransDoSameState"}},
      {"already has an entry function", {"Duplicates7", "Duplicates10"}},
      {"is already declared", {"Duplicates2", "Duplicates4", "Duplicates5", "Duplicates6"}},
      {"there is no state", {"AnonFuns"}},
      {"only a variable, or a part of one", {"AssignBadLhs", "lvalues"}},
      {"the null event can only be handled", {"DeferredNullEvent", "IgnoredNullEvent"}},
      {"needs a payload", {"EntryNamedFunction2", "goto2", "goto3", "raise1"}},
      {"a handler cannot return a value", {"EntryReturnsValue", "functionAnyAnon"}},
      {"arguments, but this call has", {"FunctionMissingArgs", "FunCallArgErrors"}},
      {"returns nothing", {"FunctionReturnsNothingInAssignment"}},
      {"the value returned must be", {"FunctionReturnsWrongType", "staticFunReturnType"}},
      {"an exit function cannot take parameters", {"HasExitArgs"}},
      {"unexpected character", {"LexerError1", "LexerError2"}},
      {"has no start state", {"MachineNoStartState"}},
      {"a spec cannot defer", {"NoDeferInSpecMachine"}},
      {"a spec cannot use 'send'",
       {"NoSendInSpecMachine", "SendInMonitor", "SideEffectsInMonitor"}},
      {"there is no function", {"NonExistentEntryFun", "NonExistentExitFun", "NonExistentGotoFun"}},
      {"is built in and cannot be declared", {"NullEventDecl"}},
      {"is listed twice", {"ParamTest3"}},
      {"the null event cannot be sent", {"RaisedNullEvent", "SentNullEvent"}},
      {"but is started with none", {"StartMachineNullParam"}},
      {"a spec cannot call", {"StaticFunctionInMonitor"}},
      {"P has dropped 'swap'", {"LinearBugRepro1", "linear", "linear4"}},
      {"cannot cast", {"TransactionType", "CastInExprs"}},
      {"is outside any loop", {"breakOutsideLoop", "continueOutsideLoop"}},
      {"a spec cannot use '$'", {"entryExit"}},
      {"what is announced must be event", {"eventExprSendRaise"}},
      {"'foreach' needs a seq or a set", {"foreach3"}},
      {"a global function cannot use 'goto'", {"goto1"}},
      {"the payload of", {"newMachine3", "EventSets_3"}},
      {"the value assigned must be",
       {"nmdType", "ForeachBodyErrors", "MultiMachineErrors", "MultipleErrors", "EnumType",
        "EventSets_1", "namedTuple1", "nonAtomicDataTypes", "payloadActions", "payloadActionsFuns",
        "payloadEntry_1"}},
      {"is out of range", {"IntLiteralOutOfRange", "TupleIndexOutOfRange"}},
      {"variables are private", {"MachineFieldAccessInExpr", "MachineFieldAccessNested"}},
      {"'%' needs", {"ModExpr1"}},
      {"there is no variable", {"NestedExprErrors"}},
      {"has no field", {"fields"}},
      {"at most 10000 choices", {"tooManyChoices"}},
      {"a set's element cannot be changed", {"SetAccess"}},
      {"cannot compare", {"enum1"}},
      {"cannot convert", {"float4", "nullTypeAssign"}},
      {"appears twice in this tuple", {"namedDuplicateField", "namedDuplicateField2"}},
      {"in terms of itself", {"typedef"}},
  };
}

class StaticCorpus : public testing::Test {
 protected:
  void SetUp() override {
    const char* shared = std::getenv("PLATEAU_SHARED");
    root = std::filesystem::path(shared != nullptr ? shared : PLATEAU_SOURCE_DIR "/../shared") /
           "corpus";
    if (!std::filesystem::exists(root)) GTEST_SKIP() << "there is no corpus at " << root;
  }

  std::set<std::filesystem::path> below(const std::string& folder) const {
    return {std::filesystem::recursive_directory_iterator(root / folder), {}};
  }

  std::filesystem::path root;
};

TEST_F(StaticCorpus, EachStaticErrorIsRefusedForItsOwnReason) {
  const std::vector<Cause> causes = static_causes();
  for (const auto& path : below("p-tests")) {
    if (path.parent_path().filename() != "StaticError") continue;
    std::string expected = "a cause in the table above";
    for (const Cause& cause : causes) {
      if (cause.cases.contains(path.filename())) expected = cause.message;
    }
    const Loaded loaded = load({path});
    std::string said;
    for (const Diagnostic& error : loaded.errors) said += error.message + "\n";
    for (const Diagnostic& warning : loaded.warnings) said += warning.message + "\n";
    EXPECT_EQ(loaded.program, nullptr) << path;
    EXPECT_NE(said.find(expected), std::string::npos) << path << " lacks: " << expected << "\n"
                                                      << said;
  }
}

TEST_F(StaticCorpus, EveryOtherProgramLoads) {
  for (const auto& path : below("")) {
    const auto label = path.parent_path().filename();
    if (label != "Correct" && label != "DynamicError" && label != "paper") continue;
    const Loaded loaded = load({path});
    ASSERT_NE(loaded.program, nullptr) << rendered(loaded.errors);
    if (label != "paper") {
      EXPECT_EQ(loaded.program->dialect, Dialect::Current) << path;
    }
  }
}

// The other project files are libraries, and some of those need names from the projects that
// include them.
TEST_F(StaticCorpus, EveryProjectInTheListOfTestsLoads) {
  std::ifstream list(root / "projects/tests.tsv");
  std::set<std::string> projects;
  for (std::string row; std::getline(list, row);) projects.insert(row.substr(0, row.find('\t')));
  projects.erase("project");
  ASSERT_FALSE(projects.empty());
  for (const std::string& project : projects) {
    const Loaded loaded = load({root / project});
    EXPECT_NE(loaded.program, nullptr) << rendered(loaded.errors);
  }
}

TEST_F(StaticCorpus, ParameterisedTestsAreThoseThatPGenerates) {
  for (const auto& path : below("p-tests")) {
    if (path.filename() != "ExpectedParametricTests.txt") continue;
    std::multiset<std::string> expected;
    std::ifstream list(path);
    for (std::string name; list >> name;) expected.insert(name);
    const Loaded loaded = load({path.parent_path()});
    ASSERT_NE(loaded.program, nullptr);
    const auto names = names_of_tests(loaded.program->tests);
    EXPECT_EQ(std::multiset<std::string>(names.begin(), names.end()), expected);
  }
}

}  // namespace
}  // namespace plateau::frontend
