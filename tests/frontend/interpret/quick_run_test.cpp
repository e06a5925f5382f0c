#include "frontend/interpret/quick_run.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "frontend/compile.h"
#include "frontend/interpret/interpreter.h"
#include "frontend/interpret/state_bytes.h"
#include "support/random.h"
#include "tests/frontend/analyse/loaded_main.h"

namespace plateau::frontend {
namespace {

// One machine whose loops and functions work on so few values that their inputs often recur.
class LoopyProgram {
 public:
  explicit LoopyProgram(std::uint64_t seed) : random_(seed) {}

  std::string text() {
    std::string functions;
    for (; callable_ < 4; ++callable_) {
      is_quiet_ = callable_ < 3;
      functions += "fun F" + std::to_string(callable_) +
                   "(p: int, l: seq[int]): int { var t: int; var i0: int; var i1: int; " +
                   block(0) + block(0) + "return " + number() + "; }\n";
    }
    return "event E: int; machine Main { var a: int; var b: int; var m: map[int, set[int]];"
           "var u: (x: int, s: seq[int]);\n" +
           functions +
           "start state S { entry { m[0] = default(set[int]); m[1] = m[0]; m[2] = m[0];"
           "while (true) { a = choose(3); b = F3(choose(3), u.s); send this, E, b + u.x; } } } }";
  }

 private:
  std::string pick(const std::vector<std::string>& texts) {
    return texts[random_.below(texts.size())];
  }

  std::string number() {
    const std::string plain =
        pick({"a", "b", "p", "t", "u.x", "i0", "1", "sizeof(l)", "sizeof(m[p])"});
    return "((" + plain + pick({"", " + 1", " + t", " + 6 - p"}) + ") % 3)";
  }

  std::string test() {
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
               pick({"", "u.s = l; "});
      case 5:
        return loops == 0 ? "" : guard + pick({"break; ", "continue; ", "return " + value + "; "});
      case 6:
        if (random_.one_in(6)) return guard + pick({"t = l[t]; ", "assert a != b; "});
        return is_quiet_ ? "" : guard + pick({"t = choose(2); ", "send this, E, t; "});
      default:
        return guard + pick({"a", "b", "t", "p", "u.x"}) + " = " + value + "; ";
    }
  }

  Random random_;
  std::uint32_t callable_ = 0;
  bool is_quiet_ = true;
};

struct Walk {
  std::vector<std::string> states;
  std::uint64_t work = 0;
};

// Starts again after a failure.
Walk walk(const Code& code, Identities& identities, QuickCode* quick, int steps) {
  Interpreter interpreter(code, identities);
  if (quick != nullptr) interpreter.speed_up(*quick);
  Random random(1);
  Walk walked;
  MachineState state = interpreter.start_root(0);
  for (int step = 0; step < steps; ++step) {
    put_state(walked.states.emplace_back(), code, state);
    if (state.condition != Condition::Alive || is_waiting(code, state)) {
      state = interpreter.start_root(0);
    } else if (next_op(code, state) == Op::Choose) {
      interpreter.choose(state, random.below(interpreter.choice_width(state)));
    } else {
      put_value(walked.states.back(), interpreter.perform(state).payload);
    }
  }
  walked.work = interpreter.work();
  return walked;
}

// Answers with the number of regions.
std::size_t expect_same_walks(const std::string& text, int steps) {
  const LoadedMain loaded(text);
  const std::shared_ptr<const Code> plain = compile(*loaded.program, loaded.test);
  for (const Code* code : {plain.get(), &plain->essence()}) {
    Identities identities(*code);
    QuickCode quick(*code, identities);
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
    regions += expect_same_walks(LoopyProgram(seed).text(), 300);
  }
  EXPECT_GT(regions, 600);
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
