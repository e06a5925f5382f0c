#include "frontend/interpret/quick_run.h"

#include <gtest/gtest.h>

#include <map>
#include <string>
#include <vector>

#include "frontend/compile.h"
#include "frontend/condense/condenser.h"
#include "frontend/interpret/interpreter.h"
#include "frontend/interpret/state_bytes.h"
#include "support/random.h"
#include "tests/frontend/analyse/loaded_main.h"

namespace plateau::frontend {
namespace {

// One machine whose loops and functions work on so few values that their inputs often recur.
class LoopyProgram {
 public:
  // For the rules, it also has counters, wide choices and a history.
  LoopyProgram(std::uint64_t seed, bool is_for_rules)
      : random_(seed), is_for_rules_(is_for_rules) {}

  std::string text() {
    std::string functions;
    for (; callable_ < 4; ++callable_) {
      is_quiet_ = callable_ < 3;
      functions += "fun F" + std::to_string(callable_) +
                   "(p: int, l: seq[int]): int { var t: int; var i0: int; var i1: int; " +
                   block(0) + block(0) + "return " + pick({number(), "a", "b"}) + "; }\n";
    }
    return "event E: int; machine Main { var a: int; var b: int; var m: map[int, set[int]];"
           "var c: int; var old: int; var d: int; var e: int; var ds: set[int]; var seen: set[int];"
           "var by_draw: map[int, int]; var u: (x: int, s: seq[int]); var w: map[int, seq[(int, "
           "int)]];\n" +
           functions +
           "start state S { entry { m[0] = default(set[int]); m[1] = m[0]; m[2] = m[0];"
           "while (a < 20) { w[a] = default(seq[(int, int)]); w[a] += (0, (a % 3, 1)); a = a + 1; }"
           "while (true) { " +
           (is_for_rules_ ? "e = d; d = choose(60); c = c + 1; " : "") +
           "a = choose(3); b = F3(choose(3), u.s); send this, E, b + u.x; } } } }";
  }

 private:
  std::string pick(const std::vector<std::string>& texts) {
    return texts[random_.below(texts.size())];
  }

  std::string number() {
    const std::string plain = pick({"a", "b", "p", "t", "u.x", "i0", "1", "sizeof(l)",
                                    "sizeof(m[p])", "w[a][0].0", "w[w[p][0].1][0].1"});
    return "((" + plain + pick({"", " + 1", " + t", " + 6 - p"}) + ") % 3)";
  }

  std::string test() {
    if (is_for_rules_ && random_.one_in(8)) {
      return pick({"(d == e)", "(d < e)", "(d == 7)", "(d in ds)", "(1 in ds)", "(c == old)",
                   "(c < 4)", "(c - old == 1)", "(c in seen)", "(old in seen)", "(c * 2 == 6)",
                   "(d + e < 200)", "(2 * d - e < 150)", "(e in by_draw)", "((d, 1) == (e, 1))",
                   "(d in by_draw && by_draw[d] == 1)"});
    }
    if (random_.one_in(3)) return "(" + test() + pick({" && ", " || ", " && !"}) + test() + ")";
    const std::string left = number();
    if (random_.one_in(3)) return "(" + left + " in " + pick({"m[a]", "m[1]", "l", "u.s"}) + ")";
    const std::string relation = pick({" < ", " <= ", " == ", " != "});
    return "(" + left + relation + number() + ")";
  }

  std::string block(int loops) {
    std::string text;
    for (int i = 0; i < 3; ++i) text += statement(loops);
    return text;
  }

  std::string statement(int loops) {
    const std::string guard = "if (" + test() + ") ";
    const std::string value = number();
    const std::string counter = "i" + std::to_string(loops);
    if (is_for_rules_ && random_.one_in(8)) {
      return guard + pick({"old = c; ", "c = c + 1; ", "seen += (c); ",
                           "ds = default(set[int]); ds += (d); ",
                           "if (sizeof(by_draw) < 2) by_draw[d] = " + value + "; "});
    }
    switch (random_.below(10)) {
      case 0:
      case 1:
        if (loops == 2) return "";
        return counter + " = 0; while (" + counter + " < 3) { " + counter + " = " + counter +
               " + 1; " + block(loops + 1) + "} ";
      case 2:
        if (callable_ == 0) return "";
        return "t = F" + std::to_string(random_.below(callable_)) + "(" + value + ", l); ";
      case 3:
        return guard + "m[" + value + "] " + pick({"+=", "-="}) + " (p); ";
      case 4:
        return "if (sizeof(l) < 2) l += (0, " + value + "); else l -= (0); " +
               pick({"", "u.s = l; ", "u = (x = p, s = u.s); ", "w[a][0] = (t, b); ",
                     "w[t][0] = (2, 1); "});
      case 5:
        return loops == 0 ? "" : guard + pick({"break; ", "continue; ", "return " + value + "; "});
      case 6:
        if (random_.one_in(6)) return guard + pick({"t = l[t]; ", "assert a != b; "});
        return is_quiet_ ? "" : guard + pick({"t = choose(2); ", "send this, E, t; "});
      default:
        return guard + pick({"a", "b", "t", "p", "u.x", "w[t][0].1"}) + " = " + value + "; ";
    }
  }

  Random random_;
  bool is_for_rules_;
  std::uint32_t callable_ = 0;
  bool is_quiet_ = true;
};

struct Walk {
  std::vector<std::string> states;
  std::uint64_t work = 0;
};

// Starts again after a failure.
Walk walk(const Code& code, Identities& identities, QuickCode* quick, int steps,
          ValueRules* rules = nullptr) {
  Interpreter interpreter(code, identities);
  if (quick != nullptr) interpreter.speed_up(*quick);
  interpreter.follow(rules);
  Random random(1);
  Walk walked;
  MachineState state = interpreter.start_root(0);
  for (int step = 0; step < steps; ++step) {
    put_state(walked.states.emplace_back(), code, state);
    // As in a search, where the variables come from the pool.
    if (step % 3 != 0) {
      Encoder bytes(interpreter.pool());
      bytes.state(code, state);
      Decoder(bytes.bytes(), identities, interpreter.pool()).state(code, state);
    }
    if (state.condition != Condition::Alive || is_waiting(code, state)) {
      state = interpreter.start_root(0);
    } else if (next_op(code, state) == Op::Choose) {
      std::vector<std::uint32_t> offered;
      if (interpreter.may_narrow(state)) offered = interpreter.choices_to_try(state);
      interpreter.choose(state, offered.empty() ? random.below(interpreter.choice_width(state))
                                                : offered[random.below(offered.size())]);
    } else {
      put_value(walked.states.back(), interpreter.perform(state).payload);
    }
  }
  walked.work = interpreter.work();
  return walked;
}

// Room for no residents, for some values but not for others, or for all.
ResidentValues::Allowance allowance_for(std::size_t seed) {
  if (seed % 4 == 0) return {};
  return [seed] { return seed % 4 == 1 ? 4'000 : SIZE_MAX; };
}

// Answers with the number of regions.
std::size_t expect_same_walks(const std::string& text, int steps) {
  const LoadedMain loaded(text);
  const std::shared_ptr<const Code> plain = compile(*loaded.program, loaded.test);
  for (const Code* code : {plain.get(), &plain->essence()}) {
    Identities identities(*code);
    QuickCode quick(*code, identities, nullptr, allowance_for(text.size()));
    const Walk slow = walk(*code, identities, nullptr, steps);
    const Walk cold = walk(*code, identities, &quick, steps);
    const Walk warm = walk(*code, identities, &quick, steps);
    EXPECT_TRUE(cold.states == slow.states) << text;
    EXPECT_TRUE(warm.states == slow.states) << text;
    EXPECT_EQ(warm.work, cold.work) << text;
  }
  return find_regions(*plain).worth_caching.size();
}

TEST(QuickRun, PassesThroughThePlainInterpretersStatesWhateverIsCached) {
  std::size_t regions = 0;
  for (std::uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    regions += expect_same_walks(LoopyProgram(seed, false).text(), 300);
  }
  EXPECT_GT(regions, 600);
}

// What one walk has taught the rules shows in the next.
TEST(QuickRun, TeachesTheRulesWhatThePlainInterpreterDoes) {
  std::map<std::string, int> uses;
  for (std::uint64_t seed = 0; seed < 80 && !HasFailure(); ++seed) {
    const std::string text = LoopyProgram(seed, true).text();
    const LoadedMain loaded(text);
    const std::shared_ptr<const Code> plain = compile(*loaded.program, loaded.test);
    const Code& code = plain->essence();
    auto slow_rules = Condenser::first(plain, true)->next(true, true, true);
    auto quick_rules = slow_rules->next();
    for (int round = 0; round < 5; ++round) {
      Identities identities(code);
      QuickCode quick(code, identities, quick_rules.get(), allowance_for(seed));
      const Walk slow = walk(code, identities, nullptr, 120, slow_rules.get());
      EXPECT_TRUE(walk(code, identities, &quick, 120, quick_rules.get()).states == slow.states)
          << text;
      EXPECT_EQ(quick_rules->has_missed(), slow_rules->has_missed()) << text;
      EXPECT_EQ(quick_rules->techniques(), slow_rules->techniques()) << text;
      for (const std::string& name : slow_rules->techniques()) ++uses[name];
      slow_rules = slow_rules->next();
      quick_rules = quick_rules->next();
    }
  }
  EXPECT_EQ(uses.size(), 4);
  for (const auto& [name, count] : uses) EXPECT_GT(count, 10) << name;
}

TEST(QuickRun, ARunThatGrowsLongWithinCachedRegionsCountsTheSameWork) {
  EXPECT_GT(expect_same_walks(R"(event E: int; machine Main { var s: seq[int];
    fun Fill(): seq[int] { var made: seq[int]; while (sizeof(made) < 90) made += (0, 1); return made; }
    start state S { entry { var i: int; var n: int;
      while (i < 900) { s = Fill(); s[0] = i; n = n + s[0]; i = i + 1; }
      send this, E, n; } } })",
                              2),
            1);
}

TEST(QuickRun, ALoopDependsOnAVariableThatItsCalleeOnlyReturns) {
  EXPECT_GT(expect_same_walks(R"(event E: int; machine Main { var x: int;
    fun Get(): int { return x; }
    fun Sum(): int { var i: int; var s: int; while (i < 3) { s = s + Get(); i = i + 1; } return s; }
    start state S { entry { while (true) { x = choose(3); send this, E, Sum(); } } } })",
                              20),
            0);
}

TEST(QuickRun, ACacheThatFillsUpAgainAndAgainStillAnswersRightly) {
  expect_same_walks(R"(event E: any; machine Main { var n: int; var wide: seq[int];
    fun Row(first: int): seq[int] { var row: seq[int]; var i: int;
      row = wide; while (i < 20) { row[i] = first + i; i = i + 1; } return row; }
    start state S { entry { while (sizeof(wide) < 300) wide += (0, 0);
      while (true) { n = n + 1; send this, E, (Row(n)[3], Row(n % 50)[4], Row(n / 2)[5]); } } } })",
                    6000);
}

TEST(QuickRun, RandomUpdatesOfPooledVariablesHaveThePlainResultsAndWork) {
  const std::vector<std::string> updates{
      "m[i] = j;",         "m[j] = k;",    "m -= (i);",    "s += (k);", "s -= (k);",
      "n[i][j] = k == 0;", "n[j][i] = f;", "n[i] = n[j];", "t.a = f;",  "t.a = k;",
      "t.a = s;",          "t.a = e;",     "t.a = m;",     "t.b = i;",  "s += (i * 4194304);",
      "t.a = i - 2097153;"};
  for (std::uint64_t seed = 0; seed < 40 && !HasFailure(); ++seed) {
    Random random(seed);
    std::string body;
    for (std::uint32_t i = 0; i < 4; ++i) {
      body += updates[random.below(static_cast<std::uint32_t>(updates.size()))] + " send this, E; ";
    }
    const LoadedMain loaded(R"(event E; enum C { Red, Blue } machine Main { var m: map[int, int];
      var s: set[int]; var n: map[int, map[int, bool]]; var t: (a: any, b: int); var k: int;
      start state S { entry { var i: int; var j: int; var f: bool; var e: C;
        n[0] = default(map[int, bool]); n[1] = n[0];
        while (true) { i = choose(2); j = choose(2); k = choose(2); f = i == j; e = Red; if (f) e = Blue; )" +
                            body + "assert sizeof(m) + sizeof(s) + t.b < 99; } } } }");
    const std::shared_ptr<const Code> code = compile(*loaded.program, loaded.test);
    Identities identities(*code);
    QuickCode uncached(*code, identities);
    QuickCode quick(*code, identities, nullptr, [] { return SIZE_MAX; });
    const Walk slow = walk(*code, identities, nullptr, 1500);
    const Walk fast = walk(*code, identities, &quick, 1500);
    EXPECT_TRUE(fast.states == slow.states) << body;
    EXPECT_EQ(fast.work, walk(*code, identities, &uncached, 1500).work) << body;
  }
}

TEST(QuickRun, APartOutlivesTheValueThatItWasTakenFrom) {
  expect_same_walks(R"(event E: any; type T = (s: seq[seq[int]], n: int);
    machine Main { var m: map[int, T]; var kept: seq[int];
    fun Make(n: int): T { var t: T; var l: seq[int]; l += (0, n); t.s += (0, l); t.n = n; return t; }
    fun Replace(): int { m[0] = Make(7); m[1] = Make(8); return 0; }
    start state S { entry { var a: any; while (true) {
      m[0] = Make(choose(3)); m[1] = Make(choose(3));
      kept = m[0].s[Replace()];
      send this, E, (kept, Make(1).s[0], m[1].s[0], m[m[0].s[0][0] - 7].s);
      a = Make(2); a = (a as T).s; a = (a as seq[seq[int]])[0];
      send this, E, (a, Make(3).s[0][0], Make(4).s[0] == Make(5).s[0]); } } } })",
                    40);
}

TEST(QuickRun, AFunctionThatCallsItselfOrSendsIsNotQuiet) {
  const LoadedMain loaded(R"(event E; machine Main {
    fun Leaf(): int { return 1; }
    fun Again(n: int) { if (n > 0) Again(n - Leaf()); }
    fun Tell() { send this, E; }
    fun Outer() { Tell(); }
    start state S { entry { Again(2); Outer(); } } })");
  const std::shared_ptr<const Code> code = compile(*loaded.program, loaded.test);
  const Regions regions = find_regions(*code);
  for (std::size_t function = 0; function < code->functions.size(); ++function) {
    if (code->functions[function].state) continue;
    const std::string& name = code->functions[function].name;
    EXPECT_EQ(regions.quiet_functions[function], name == "Leaf") << name;
  }
}

}  // namespace
}  // namespace plateau::frontend
