#include "frontend/source/limits.h"
#include "tests/frontend/source/loading.h"

namespace plateau::frontend {
namespace {

std::string in_function(const std::string& code) {
  return "fun f(a: int, p: bool, t: ((int, int), int), s: seq[int]) { " + code + " }";
}

// The operators of the tree, in brackets, with `_` for each leaf.
std::string shape_of(const Expr& expr) {
  if (expr.operands.empty()) return "_";
  std::string shape = "(" + std::to_string(static_cast<int>(expr.kind));
  for (const Expr& operand : expr.operands) shape += " " + shape_of(operand);
  return shape + ")";
}

Expr first_operand(const std::string& code) {
  const Loaded loaded = load_text(in_function(code));
  EXPECT_NE(loaded.program, nullptr) << rendered(loaded.errors);
  return loaded.program ? loaded.program->functions[0].body.body[0].operands[0] : Expr{};
}

std::vector<std::string> error_places(const std::string& text) {
  std::vector<std::string> places;
  for (const Diagnostic& error : load_text(text).errors) {
    places.push_back(std::to_string(error.line) + ":" + std::to_string(error.column));
  }
  return places;
}

TEST(Grammar, OperatorsGroupAsInP) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"a - a - a * a % a < a", "((a - a) - ((a * a) % a)) < a"},
      {"p || p && !p == p", "p || (p && ((!p) == p))"},
      {"a + a in s == a < a", "((a + a) in s) == (a < a)"},
      {"-t.0.1 * s[a] > 0", "((-((t.0).1)) * (s[a])) > 0"},
      {"a + a to float > 1.5", "((a + a) to float) > 1.5"},
      {"a to float + .5 > 1.5", "((a to float) + 0.5) > 1.5"},
      {"p ==> p ==> p || p", "!p || (!p || (p || p))"},
      {"p && p <==> p", "(p && p) == p"},
  };
  for (const auto& [bare, bracketed] : cases) {
    EXPECT_EQ(shape_of(first_operand("assert " + bare + ";")),
              shape_of(first_operand("assert " + bracketed + ";")))
        << bare;
  }
}

TEST(Grammar, ElseBelongsToTheNearestIf) {
  const Loaded loaded = load_text(in_function("if (p) if (p) a = 1; else a = 2;"));
  const Stmt& outer = loaded.program->functions[0].body.body[0];
  ASSERT_EQ(outer.body.size(), 1);
  EXPECT_EQ(outer.body[0].body.size(), 2);
}

TEST(Grammar, LiteralsHaveTheirValues) {
  EXPECT_EQ(first_operand("assert 2147483647 > 0;").operands[0].integer, 2147483647);
  EXPECT_EQ(first_operand("assert 12.050 > 0.0;").operands[0].real, 12.05);
  EXPECT_EQ(first_operand("assert float(15, 2) > 0.0;").operands[0].real, 1500);
  EXPECT_EQ(first_operand(R"(print "a\n\"\\\u00e9\q{{}} // /*";)").texts[0], "a\n\"\\é\\q{} // /*");
  const Expr format = first_operand(R"(print format("<{1}{0}|{1}", a, p);)");
  EXPECT_EQ(format.texts, (std::vector<std::string>{"<", "", "|", ""}));
  EXPECT_EQ(format.format_order, (std::vector<std::uint32_t>{1, 0, 1}));
}

TEST(Grammar, WordsOfOtherDialectsRemainNames) {
  for (const std::string word : {"push", "pop", "group", "main", "param", "wise", "init", "sent",
                                 "invariant", "pure", "is", "exists", "move", "scenario", "safe"}) {
    std::string text =
        "machine M { var @: int; fun @(): int { while (@ > 0) @ = @ - @(); return @; }"
        " start state @ { on null goto @; } } test @ [main = M]: { M };";
    for (std::size_t at = 0; (at = text.find('@')) != std::string::npos;) text.replace(at, 1, word);
    const Loaded loaded = load_text(text);
    ASSERT_NE(loaded.program, nullptr) << rendered(loaded.errors);
    EXPECT_EQ(loaded.program->dialect, Dialect::Current) << word;
  }
}

TEST(Grammar, SyntaxThatOnlyP1HasSelectsThatDialect) {
  for (const std::string text : {
           "event e assert 1;",
           "event e assume 2: int;",
           "machine M assume 3 { start state S {} }",
           "machine M { start state S { on halt push S; } }",
           "machine M { start state S { entry { pop; } } }",
           "machine M { group G { start state S { on halt goto G.S; } } }",
           "machine M { start state S { entry { print \"{0}\", 1; } } }",
           "machine M { start state S {} } test T: main M in { M };",
       }) {
    const Loaded loaded = load_text(text);
    ASSERT_NE(loaded.program, nullptr) << rendered(loaded.errors);
    EXPECT_EQ(loaded.program->dialect, Dialect::P1) << text;
  }
}

TEST(SyntaxErrors, InDeclarationsNameTheirCause) {
  const std::vector<Refusal> cases = {
      {"event e; #", "unexpected character '#'"},
      {"event é;", "P is written in ASCII"},
      {"event\u00A0e;", "no-break space"},
      {repeated("event e;", 9) + '\0' + "event f;", "zero byte"},
      {"event e; /* note", "never closed with */"},
      {"evnet e;", "did you mean 'event'?"},
      {"event state;", "'state' is a keyword"},
      {"event halt;", "built in"},
      {"event e", "expected ';'"},
      {"var x: int;", "no global variables"},
      {"enum E { A = 1, B }", "every element"},
      {"enum E { A };", "ends nothing"},
      {"type T = map[int];", "expected ','"},
      {"machine M { start state S {}", "expected '}' to close the '{' of line 1"},
      {"machine M { start state S { on halt got S; } }", "did you mean 'goto'?"},
      {"machine M { start state S { entry {}; } }", "takes no ';'"},
      {"machine M { start state S { entry () {} } }", "without '()'"},
      {"module A = union { M };", "expected ','"},
      {"invariant safety: forall (m: machine) true;", "expected ':'"},
      {"axiom true event hidden;", "expected ';'"},
      {"Lemma L { invariant a: true; fun f(); }", "expected 'invariant' or '}'"},
  };
  for (const auto& [text, cause] : cases) expect_refused(text, cause);
}

TEST(SyntaxErrors, InStatementsNameTheirCause) {
  const std::vector<Refusal> cases = {
      {"print \"a;\n print \"b\";", "never closed"},
      {"print 'a';", "between plain \" marks"},
      {"p = p & p;", "did you mean '&&'?"},
      {"a = 2147483648;", "out of range"},
      {"a = 1.;", "digits after the point"},
      {"a = ;", "expected an expression"},
      {"a;", "expected '=', '+=' or '-='"},
      {"a += 1;", "write x = x + y"},
      {"a = a move;", "P has dropped 'move'"},
      {"if (a = 1) { a = 2; } else { a = 3; }", "write '=='"},
      {"a = 1; var b: int;", "at the start of the function"},
      {"var b: int = 1;", "cannot give a value"},
      {"var n: (x: int); n = (x = 1);", "needs a comma"},
      {"asert p;", "did you mean 'assert'?"},
      {"receive { }", "expected 'case'"},
  };
  for (const auto& [code, cause] : cases) expect_refused(in_function(code), cause);
}

TEST(Proofs, AreSkippedWithOneNote) {
  const Loaded loaded = load_text(R"(event E;
    pure leader(): machine;
    pure has(s: set[int], x: int): bool = exists (y: int) :: y in s && x == y;
    init-condition forall (m: machine) :: m == leader() == m is Main;
    axiom true;
    invariant quiet: forall (e: E, m: Main) :: inflight e && e targets m ==> !sent e && m.n > 0;
    Lemma L { invariant a: true; invariant b: true; }
    Theorem T { }
    Proof { prove L, T using quiet except a; prove default; prove * using *; }
    fun pick(s: set[int]) return (x: int); requires sizeof(s) > 0; ensures x in s;
    machine Main { var n: int; start state S { entry {
      while (n < 2) invariant forall new (e: event) :: e is E; { n = n + 1; } } } })");
  ASSERT_NE(loaded.program, nullptr) << rendered(loaded.errors);
  ASSERT_EQ(loaded.warnings.size(), 1);
  EXPECT_TRUE(render(loaded.warnings[0]).starts_with("main.p:2:5: note: skipped"));
  EXPECT_NE(loaded.warnings[0].message.find("10 items"), std::string::npos);
}

TEST(Proofs, HideNoErrorOfTheCodeAroundThem) {
  expect_refused(in_function("while (p) invariant p; { a = missing; }"), "there is no variable");
}

TEST(SyntaxErrors, AreEachReportedOnceAtTheirPlace) {
  EXPECT_EQ(error_places("event a\n"
                         "machine M {\n"
                         "  var x int;\n"
                         "  start state S {\n"
                         "    entry { x = (1; x = 2; /* é */ x = * 3; }\n"
                         "    on a do { x = 1;\n"
                         "    on b goto;\n"
                         "  }\n"
                         "}\n"
                         "type = int;\n"),
            (std::vector<std::string>{"1:8", "3:9", "5:19", "5:40", "7:5", "7:14", "10:6"}));
}

TEST(StaticLimits, DeepOrHugeTextIsRefusedAndNamesTheLimit) {
  constexpr std::size_t kMany = 20'000;
  const std::string nesting = "nested or chained more than 1000 deep";
  const std::vector<Refusal> cases = {
      {in_function("a = " + repeated("(", kMany)), "nested more than 256 deep"},
      {"type T = " + repeated("seq[", kMany), "nested more than 256 deep"},
      {in_function("a = a" + repeated(" + a", kMany) + ";"), nesting},
      {in_function("a = " + repeated("- ", kMany) + "a;"), nesting},
      {in_function("a = t" + repeated(".x", kMany) + ";"), nesting},
      {in_function("p = p" + repeated(" ==> p", kMany) + ";"), nesting},
      {in_function(repeated("if (p) ; else ", kMany) + ";"), nesting},
      {"module A = " + repeated("hidei I in ", kMany) + "A;", nesting},
      {std::string(kMaxTokens + 1, ';'), "limit of 2000000 words and symbols"},
      {"event " + repeated("e", kMany) + ";", "longer than the limit of 1000"},
  };
  for (const auto& [text, cause] : cases) expect_refused(text, cause);
}

TEST(StaticLimits, CodeJustWithinThemLoads) {
  expect_loads(in_function("a = " + repeated("(", 250) + "a" + repeated(")", 250) + ";"));
  expect_loads(in_function("a = a" + repeated(" + a", kMaxNesting - 10) + ";"));
  expect_loads(in_function(repeated("if (p) ; else ", kMaxNesting - 10) + ";"));
}

TEST(StaticLimits, ErrorsStopAfterFifty) {
  const Loaded loaded = load_text(in_function(repeated("a = b;\n", 200)));
  ASSERT_EQ(loaded.errors.size(), kMaxErrors + 1);
  EXPECT_EQ(loaded.errors.back().message, "too many errors; stopping here");
}

}  // namespace
}  // namespace plateau::frontend
