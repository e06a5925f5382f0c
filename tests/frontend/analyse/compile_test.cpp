#include "frontend/compile.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "frontend/bytecode/code.h"
#include "support/text/numbers.h"
#include "tests/frontend/analyse/loaded_main.h"

namespace plateau::frontend {
namespace {

std::shared_ptr<const Code> compiled(const std::string& text) {
  const LoadedMain loaded(text);
  return compile(*loaded.program, loaded.test);
}

std::shared_ptr<const Code> compiled_entry(const std::string& statements) {
  return compiled(
      "event E; machine Main { var a, b: int; var s: set[int]; var t: set[string];"
      "var m: map[int, int]; start state S { entry { " +
      statements + " } ignore E; } }");
}

std::ptrdiff_t counted(const Code& code, Op op) {
  return std::count_if(code.instructions.begin(), code.instructions.end(),
                       [op](const Instruction& one) { return one.op == op; });
}

bool keeps_any_order(const std::string& statements) {
  const auto code = compiled_entry(statements);
  return std::any_of(code->instructions.begin(), code->instructions.end(),
                     [](const Instruction& one) { return one.keeps_order; });
}

TEST(Compile, OrderOfInsertionIsKeptOnlyWhereItCanBeSeen) {
  EXPECT_FALSE(keeps_any_order("s += (1); a = choose(s); assert 1 in s;"));
  EXPECT_FALSE(keeps_any_order("m[1] = 1; a = sizeof(keys(m)); assert 1 in values(m);"));
  EXPECT_FALSE(keeps_any_order("s += (1); print t[0];"));
  EXPECT_TRUE(keeps_any_order("s += (1); foreach (a in s) {}"));
  EXPECT_TRUE(keeps_any_order("m[1] = 1; a = keys(m)[0];"));
  EXPECT_TRUE(keeps_any_order("var u: set[any]; s += (1); u = s; assert u[0] == 1;"));
}

TEST(Slice, KeepsWhatMayFailAndWhatItReads) {
  EXPECT_EQ(counted(*compiled_entry("a = a + 1; b = a / 2;")->reduced, Op::Add), 0);
  EXPECT_EQ(counted(*compiled_entry("a = a + 1; b = 2 / a;")->reduced, Op::Add), 1);
}

TEST(Slice, KeepsTheReadOfAFieldOnlyIfItMayBeMissing) {
  const auto reads =
      [](const std::string& statements) {
        return counted(*compiled(R"(event E: (a: int, b: int); event F: (c: int);
      fun Post(m: machine, e: event, p: any) { send m, e, p; }
      fun Pass(e: event, p: any, m: machine) { Post(m, e, p); }
      machine Main { var x: int; start state S {
        on E do (p: (a: int, b: int)) { x = p.b; } on F do (p: (c: int)) { x = p.c; }
        entry { )" + statements + " } } }")
                            ->reduced,
                       Op::Field);
      };

  EXPECT_EQ(reads("Pass(E, (a = 1,), this); send this, F, (c = 1,);"), 1);
  EXPECT_EQ(reads("Pass(E, (a = 1, b = 2), this); Pass(F, (c = 1,), this);"), 0);
  EXPECT_EQ(reads("var e: event; e = F; if ($) e = E; Pass(e, 1, this);"), 2);
}

TEST(Slice, RemovesABranchOnlyIfItGuardsNothingAndCannotLoop) {
  const auto tests = [](const std::string& statements) {
    return counted(*compiled_entry(statements)->reduced, Op::Equal);
  };
  EXPECT_EQ(tests("if (a == 1) b = 1; else b = 2;"), 0);
  EXPECT_EQ(tests("if (a == 1) b = 1; assert b < 1;"), 1);
  EXPECT_EQ(tests("if (a == 1) send this, E;"), 1);
  EXPECT_EQ(tests("if (a == 1) b = choose(2);"), 1);
  EXPECT_EQ(tests("if (a == 1) while (true) {}"), 1);
  EXPECT_EQ(tests("while ($) { if (a == 1) break; }"), 1);
}

TEST(Liveness, AVariableIsLiveOnlyInStatesThatMayReadItBeforeWritingIt) {
  const auto code = compiled(R"(event E; machine Main { var x: int;
    start state Before { on E goto During with { x = 1; } }
    state During { on E goto After; exit { assert x == 1; } }
    state After { on E goto Before; } })");
  const auto is_live = [&](const Code& in, StateIndex state) {
    const Address wait = in.functions[in.machines[0].states[state].wait].entry;
    return in.facts[wait].live_variables.contains(0);
  };
  EXPECT_FALSE(is_live(*code->reduced, 0));
  EXPECT_TRUE(is_live(*code->reduced, 1));
  EXPECT_FALSE(is_live(*code->reduced, 2));
  EXPECT_TRUE(is_live(*code, 2));
}

}  // namespace
}  // namespace plateau::frontend
