#include "tests/frontend/source/loading.h"

namespace plateau::frontend {
namespace {

std::string in_machine(const std::string& members) {
  return R"(
    event plain; event number: int; event pair: (int, bool); event anything: any;
    enum Colour { Red, Green } enum Size { Small = 3 }
    type Point = (x: int, y: int);
    eventset Narrow = { plain }; eventset Wide = { plain, number };
    interface Port() receives plain;
    param limit: int;
    fun nothing() {}
    machine Other { start state S { entry (n: int) {} } }
    machine Main {
      var i: int; var b: bool; var r: float; var text: string; var e: event; var m: machine;
      var a: any; var d: data; var colour: Colour; var point: Point; var t: (int, bool);
      var list: seq[int]; var bag: set[int]; var table: map[int, string]; var mixed: seq[any];
      var other: Other; var narrow: Narrow; var wide: Wide; var port: Port;
      fun twice(n: int): int { return 2 * n; }
      start state Start {}
      state Loaded { entry (n: int) {} }
  )" + members +
         "}";
}

std::string in_handler(const std::string& code) {
  return in_machine("state Here { entry { " + code + " } }");
}

std::string in_spec(const std::string& members) {
  return "event e; machine M { start state S {} } fun pick(): bool { return $; } "
         "fun relay() { pick(); } spec Watch observes e { start state S {} " +
         members + "}";
}

TEST(Types, AcceptWhatPAccepts) {
  for (const char* code : {
           "a = i; a = m; a = null; a = (a, point); m = null; e = null; m = other; m = this;",
           "d = i; d = point; d = table; d = e; d = null; i = d as int;",
           "mixed = list; list = mixed as seq[int]; other = m as Other;",
           "point = (x = 1, y = 2); t = (1, true); a = (1,); a = (x = 1,); point = default(Point);",
           "narrow = port; other = this; narrow = wide to Narrow; port = m to Port;",
           "i = r to int; r = i to float; i = colour to int; i = i to int;",
           "r = r % r * -r; text = text + \"a\"; b = text < text;",
           "b = a == i; b = m != null; b = e == halt; b = colour == Red; b = mixed == list;",
           "b = 1 in list && 1 in bag && 1 in table; i = sizeof(table) + bag[0] + keys(table)[0];",
           "b = choose(); i = choose(10000); i = choose(table); i = choose(bag); b = $ || $$;",
           "list += (0, 1); bag += (1); table += (1, text); list -= 0; bag -= (1); table -= 1;",
           "point.x = limit; t.1 = b; table[0] = values(table)[0];",
           "foreach (i in bag) { while (b) break; continue; }",
           "send m, plain; send m, plain, null; send m, pair, 1, true; send m, e, 1, 2;",
           "announce anything, point; new Other(1); m = new Port(); twice(1); nothing(); return;",
           "assume b, text; assert b, format(\"{0}\", i); goto Loaded, 1; raise halt;",
           "var i: bool; var plain: int; i = true; plain = 1;",
           "receive { case number: (b: int) { var r: int; r = b; } case null: { b = true; } }",
       }) {
    expect_loads(in_handler(code));
  }
}

TEST(Types, RefuseExpressionsThatPRefuses) {
  const std::vector<Refusal> cases = {
      {"i = b;", "must be int, but this is bool"},
      {"r = 1;", "must be float, but this is int"},
      {"i = Red;", "must be int, but this is Colour"},
      {"colour = Small;", "must be Colour, but this is Size"},
      {"i = a;", "cast it with 'as int'"},
      {"other = m;", "cast it with 'as Other'"},
      {"other = null;", "write default(Other)"},
      {"narrow = wide;", "must be Narrow, but this is Wide"},
      {"d = (1, m);", "must be data"},
      {"d = a;", "must be data"},
      {"list = mixed;", "must be seq[int], but this is seq[any]"},
      {"point = (1, 2);", "must be (x: int, y: int), but this is (int, int)"},
      {"point = (y = 1, x = 2);", "but this is (y: int, x: int)"},
      {"a = (x = 1, x = 2);", "'x' appears twice"},
      {"i = pont.x;", "did you mean 'point'?"},
      {"i = point.X;", "did you mean 'x'?"},
      {"i = point.0;", "has no field '0'"},
      {"i = t.2;", "has no field '2'"},
      {"i = i.x;", "only a tuple has fields"},
      {"i = other.n;", "variables are private"},
      {"i = i[0];", "can be indexed"},
      {"i = list[b];", "the index must be int"},
      {"a = table[text];", "the key must be int"},
      {"b = text in table;", "the item before 'in' must be int"},
      {"b = 1 in i;", "'in' needs"},
      {"i = sizeof(text);", "'sizeof' needs"},
      {"a = keys(list);", "need a map"},
      {"i = i + r;", "but has int and float"},
      {"text = text - text;", "two ints or two floats"},
      {"b = Red < Green;", "but has Colour and Colour"},
      {"b = -b;", "'-' needs an int or a float"},
      {"b = !i;", "an operand of '!' must be bool"},
      {"b = b && i;", "an operand of '&&' must be bool"},
      {"b = i == r;", "cannot compare int with float"},
      {"b = i == null;", "compare with default(int)"},
      {"r = i as float;", "converted with 'to'"},
      {"narrow = wide as Narrow;", "cannot cast Wide to Narrow"},
      {"wide = narrow to Wide;", "cannot convert Narrow to Wide"},
      {"colour = i to Colour;", "cannot convert int to Colour"},
      {"i = a to int;", "cannot convert any to int"},
      {"i = choose(b);", "'choose' needs"},
      {"i = choose(10001);", "at most 10000"},
      {"a = default(Pont);", "there is no type 'Pont'; did you mean 'Point'?"},
      {"text = format(\"{1}\", i);", "need 2 arguments, but it has 1"},
      {"text = format(\"a\", i);", "need 0 arguments, but it has 1"},
      {"text = \"{0}\";", "use format"},
      {"text = \"{a}\";", "a brace in a string"},
      {"i = twice();", "takes 1 argument, but this call has 0"},
      {"i = twice(b);", "the argument 'n' of 'twice' must be int"},
      {"i = twise(1) + 1;", "did you mean 'twice'?"},
      {"a = nothing();", "returns nothing"},
      {"new Other();", "needs a payload of type int"},
      {"new Main(1);", "takes no payload"},
      {"new Narrow();", "there is no machine or interface 'Narrow'"},
  };
  for (const auto& [code, cause] : cases) expect_refused(in_handler(code), cause);
}

TEST(Types, RefuseStatementsThatPRefuses) {
  const std::vector<Refusal> cases = {
      {"plain = e;", "only a variable"},
      {"twice(1) = 2;", "only a variable"},
      {"limit = 1;", "is a constant"},
      {"bag[0] = 1;", "a set's element"},
      {"list += (1);", "needs a set"},
      {"bag += (0, 1);", "needs a seq or a map"},
      {"i -= 1;", "'-=' needs"},
      {"list += (0, b);", "the item must be int"},
      {"table -= text;", "the key must be int"},
      {"if (a) {}", "the condition must be bool"},
      {"assert b, 1;", "the message must be string"},
      {"print i;", "what is printed must be string"},
      {"foreach (i in table) {}", "'foreach' needs a seq or a set"},
      {"foreach (a in list) {}", "the loop's variable must be int"},
      {"while (b) {} break;", "'break' is outside any loop"},
      {"receive { case plain: { continue; } }", "'continue' is outside any loop"},
      {"return 1;", "a handler cannot return a value"},
      {"send i, plain;", "the target of 'send' must be machine"},
      {"send m, i;", "what is sent must be event"},
      {"raise null;", "the null event cannot be"},
      {"send m, anything;", "needs a payload of type any"},
      {"send m, plain, 1;", "'plain' takes no payload"},
      {"announce pair, 1, 2;", "must be (int, bool), but this is (int, int)"},
      {"goto Lodaed, 1;", "did you mean 'Loaded'?"},
      {"goto Loaded;", "needs a payload of type int"},
      {"goto Start, null;", "takes no payload"},
      {"receive { case plain: {} case plain: {} }", "already has a case"},
      {"receive { case number: {} }", "its case takes no parameter"},
      {"receive { case number: (n: bool) {} }", "carries int, but its case takes bool"},
      {"receive { case number: (n: int) {} } i = n;", "there is no variable"},
      {"var v: int; var v: int;", "'v' is already declared"},
  };
  for (const auto& [code, cause] : cases) expect_refused(in_handler(code), cause);
}

TEST(Machines, RefuseStatesAndFunctionsThatPRefuses) {
  const std::vector<Refusal> cases = {
      {"var i: bool;", "'i' is already declared"},
      {"fun twice() {}", "'twice' is already declared"},
      {"state Loaded {}", "'Loaded' is already declared"},
      {"start state S {}", "already has a start state"},
      {"state S { entry {} entry {} }", "already has an entry function"},
      {"state S { defer plain; on plain do {} }", "already says what to do with 'plain'"},
      {"state S { ignore null; }", "the null event can only be handled"},
      {"state S { on plian do {} }", "did you mean 'plain'?"},
      {"state S { on plain goto Nowhere; }", "there is no state 'Nowhere'"},
      {"state S { on plain do absent; }", "there is no function 'absent'"},
      {"state S { on plain do nothing; }", "the global function 'nothing' cannot be a handler"},
      {"state S { exit twice; }", "an exit function cannot take parameters"},
      {"fun f(p: int, q: int) {} state S { entry f; }", "at most one parameter"},
      {"state S { on pair do (n: int) {} }", "carries (int, bool), but its handler takes int"},
      {"state S { on plain goto Loaded; }", "carries no payload, but Loaded.entry takes int"},
      {"state S { exit { goto S; } }", "an exit function cannot use 'goto'"},
      {"state S { on plain goto S with { raise plain; } }", "function cannot use 'raise'"},
      {"fun f() { g(); } fun g() { f(); raise halt; } state S { exit f; }", "leads to 'raise'"},
      {"fun f(n: int) { var n: int; }", "'n' is already declared"},
      {"fun f(): int { if (b) return 1; }", "can end without returning"},
      {"fun f(): int { while (true) return 1; }", "can end without returning"},
      {"fun f(): int { return; }", "must return a value"},
      {"fun f(): int { raise halt; }", "cannot use 'raise'"},
      {"fun f(): int { goto Start; }", "cannot use 'goto'"},
      {"fun f(): int { receive { case halt: { return 1; } } }", "keep it in a variable"},
  };
  for (const auto& [members, cause] : cases) expect_refused(in_machine(members), cause);
  expect_loads(in_machine("fun f(): int { if (b) return 1; else assert false; }"));
}

TEST(Machines, FollowTheLooserRulesOfP1OnlyInThatDialect) {
  for (const char* members : {
           "fun f(): int { raise halt; }",
           "fun f(): int { receive { case halt: { return 1; } } }",
           "fun f() { receive { case number: {} } }",
           "fun f() { send m, anything; }",
           "fun f() { other = null; }",
           "fun f() { assert b, \"{\"; }",
           "state S { on plain do nothing; }",
       }) {
    EXPECT_EQ(load_text(in_machine(members)).errors.size(), 1) << members;
    expect_loads("event counted assume 1;" + in_machine(members));
  }
}

TEST(Specs, OnlyWatch) {
  const std::vector<Refusal> cases = {
      {"fun f(m: machine) { send m, e; }", "cannot use 'send'"},
      {"fun f() { announce e; }", "cannot use 'announce'"},
      {"fun f() { new M(); }", "cannot use 'new'"},
      {"fun f() { receive { case e: {} } }", "cannot use 'receive'"},
      {"fun f() { assert choose(2) > 0; }", "cannot use '$' or 'choose'"},
      {"fun f(): any { return this; }", "cannot use 'this'"},
      {"fun f() { relay(); }", "cannot call 'relay', which leads to '$'"},
      {"group G { state T { entry relay; } }", "cannot call 'relay'"},
      {"state T { defer e; }", "cannot defer"},
      {"state T { on null goto S; }", "cannot handle the null event"},
  };
  for (const auto& [members, cause] : cases) expect_refused(in_spec(members), cause);
  expect_refused(in_spec("") + "fun g() { new Watch(); }", "is a spec, not a machine");
}

TEST(Specs, AreWarnedOfHandlersThatNothingCanRun) {
  EXPECT_EQ(load_text(in_spec("state T { on halt goto S; }")).warnings.size(), 1);
  EXPECT_EQ(load_text(in_spec("state T { entry { raise halt; } on halt goto S; }")).warnings.size(),
            0);
}

TEST(Declarations, MustBeDistinctAndWellFounded) {
  const std::vector<Refusal> cases = {
      {"event e;\nevent e;", "'e' is already declared, at main.p:1:7"},
      {"event e; enum E { e }", "'e' is already declared"},
      {"type M = int; machine M { start state S {} }", "'M' is already declared"},
      {"type A = seq[B]; type B = (int, A);", "in terms of itself"},
      {"type A = (x: int, x: int);", "appears twice"},
      {"event e: Int;", "did you mean 'int'?"},
      {"machine M { state S {} }", "no start state"},
      {"machine M receives e; { start state S {} }", "there is no event 'e'"},
      {"fun f(): machine { return this; }", "a global function has no 'this'"},
      {"fun f() { goto S; }", "it has no states"},
  };
  for (const auto& [text, cause] : cases) expect_refused(text, cause);
  expect_loads("fun T(e: T): U { return e; } type T = U; type U = int; event T: T;");
}

TEST(Declarations, OfHugeTypesAreRefused) {
  std::string doubling = "type T0 = int;";
  std::string chain = "type C1000 = int;";
  for (int i = 0; i < 1000; ++i) {
    const std::string here = std::to_string(i);
    const std::string next = std::to_string(i + 1);
    doubling.append("type T").append(next).append(" = (T").append(here).append(", T" + here + ");");
    chain.append("type C").append(here).append(" = C").append(next).append(";");
  }
  expect_refused(doubling, "this type is too large");
  expect_refused(chain, "through more than 256 others");
}

TEST(CheckedProgram, ResolvesNamesAndPacksPayloads) {
  const Loaded loaded = load_text(in_machine(R"(
      state Here {
        on number, halt goto Start;
        defer plain;
        entry {
          var i: Size;
          receive { case number: (n: int) { var flag: bool; i = Small; send m, pair, n, flag; } }
        }
      })"));
  ASSERT_NE(loaded.program, nullptr) << rendered(loaded.errors);
  const Program& program = *loaded.program;
  const State& state = program.machines[1].states[2];
  std::string handled;
  for (const Handler& handler : state.handlers) handled += program.events[handler.event].name + " ";
  EXPECT_EQ(handled, "halt plain number ");

  const Function& entry = program.functions[*state.entry];
  EXPECT_EQ(entry.name, "Here.entry");
  const Stmt& receive = entry.body.body[0];
  EXPECT_EQ(receive.cases[0].payload, 1);
  EXPECT_EQ(receive.cases[0].locals, std::vector<std::uint32_t>{2});
  const Stmt& assign = receive.body[0].body[0];
  EXPECT_EQ(assign.operands[0].kind, ExprKind::Local);
  EXPECT_EQ(assign.operands[1].integer, 3);
  const Stmt& send = receive.body[0].body[1];
  ASSERT_EQ(send.operands.size(), 3);
  EXPECT_EQ(send.operands[0].kind, ExprKind::Variable);
  EXPECT_EQ(send.operands[2].type, program.events[send.operands[1].index].payload);
}

}  // namespace
}  // namespace plateau::frontend
