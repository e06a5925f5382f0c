// Generated programs, large enough for the analyses to take their cheaper ways.
#include <gtest/gtest.h>

#include <string>

#include "frontend/bytecode/code.h"
#include "frontend/compile.h"
#include "frontend/simulate/execution.h"
#include "tests/frontend/analyse/loaded_main.h"

namespace plateau::frontend {
namespace {

// The pattern for each i below the count, with # for i and @ for i + 1.
std::string for_each_index(std::size_t count, const std::string& pattern) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) {
    for (const char letter : pattern) {
      text += letter == '#' || letter == '@' ? std::to_string(i + (letter == '@' ? 1 : 0))
                                             : std::string(1, letter);
    }
  }
  return text;
}

// The one run of a program without choices passes, and `unread` has been sliced away.
void expect_reduced_run_to_pass(const std::string& text) {
  const LoadedMain loaded(text);
  const auto reduced = compile(*loaded.program, loaded.test)->reduced;
  for (const Instruction& instruction : reduced->instructions) {
    ASSERT_NE(instruction.op, Op::Multiply);
  }
  Execution execution(reduced);
  while (!execution.enabled().empty()) execution.step(0, [](std::uint32_t) { return 0U; });
  EXPECT_FALSE(execution.error()) << execution.error().value_or(RunError{}).message;
}

TEST(LargePrograms, AChainOfHandlersPassesItsPayloadOn) {
  expect_reduced_run_to_pass(
      for_each_index(4001, "event E#: int;") +
      "machine Main { var unread: int; start state S { entry { send this, E0, 7; }" +
      for_each_index(4000, "on E# do (x: int) { send this, E@, x; }") +
      "on E4000 do (x: int) { unread = x * x; assert x == 7; } } }");
}

TEST(LargePrograms, ALoopThatShiftsItsLocalsKeepsThemAll) {
  expect_reduced_run_to_pass("machine Main { var unread: int; start state S { entry { var i: int;" +
                             for_each_index(2501, "var x#: int;") +
                             "x2500 = 7; while (i < 2500) {" + for_each_index(2500, "x# = x@;") +
                             "i = i + 1; unread = i * i; } assert x0 == 7; } } }");
}

TEST(LargePrograms, ManyStatesShareFunctionsThatLeaveThem) {
  expect_reduced_run_to_pass(
      "event E; machine Main { var a, b, unread: int;" + for_each_index(300, "fun f#() { f@(); }") +
      "fun f300() { a = b + 1; unread = a * a; raise E; } start " +
      for_each_index(300, "state S# { entry { f0(); } exit { b = a; } on E goto S@; }") +
      "state S300 { entry { assert b == 300; } } }");
}

TEST(LargePrograms, EachOfManyReturnsLeadsBackToTheCaller) {
  expect_reduced_run_to_pass("machine Main { var a: int; fun f(n: int): int {" +
                             for_each_index(40, "if (n == #) { a = @; return n; }") +
                             "return 0; } start state S { entry { f(39); assert a == 40; } } }");
}

TEST(LargePrograms, AFieldIsFollowedThroughManyLocalsAndBranches) {
  expect_reduced_run_to_pass(
      "machine Main { start state S { entry {" + for_each_index(301, "var t#: (a: int, b: int);") +
      "t0 = (a = 7, b = 1);" + for_each_index(300, "if (t#.b == 1) t@ = t#;") +
      "assert t300.a == 7; } } }");
}

TEST(LargePrograms, LoadingAndCompilingStopWithTheBudget) {
  const std::string text = "machine Main { start state S {} }";
  const LoadedMain loaded(text);
  engine::Budget no_memory([](std::size_t) { return false; });
  EXPECT_THROW(compile(*loaded.program, loaded.test, {}, no_memory), engine::OutOfBudget);
  EXPECT_THROW(load_texts({{"main.p", text}}, {.budget = &no_memory}), engine::OutOfBudget);
}

}  // namespace
}  // namespace plateau::frontend
