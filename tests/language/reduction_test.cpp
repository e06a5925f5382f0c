// Random programs full of data flow, explored in full with and without ModelOptions::reduce.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "frontend/analyse/slice.h"
#include "frontend/automata/program_model.h"
#include "frontend/compile.h"
#include "frontend/link/select.h"
#include "tests/checking/checking.h"
#include "tests/program_count.h"

namespace plateau::testing {
namespace {

// One machine that talks to itself. Its numbers stay below 3, so it is finite.
class ProgramWriter {
 public:
  explicit ProgramWriter(std::uint32_t seed) : random_(seed), pushes_(seed % 3 == 0) {}

  std::string program() {
    std::string text =
        "event E0: int; event E1: int; event E2: int;\n"
        "machine Main {\nvar a, b, c, d: int; var t: (int, int); var m: map[int, int];\n";
    for (callable_ = 0; callable_ < 2; ++callable_) {
      text +=
          "fun F" + std::to_string(callable_) + "(p: int): int { var l: int;\n" + block(2, false);
      text += "return " + number(1) + ";\n}\n";
    }
    for (int state = 0; state < 3; ++state) text += this->state(state);
    return text + "}\n";
  }

 private:
  std::size_t below(std::size_t end) { return random_() % end; }
  std::string digit() { return std::to_string(below(3)); }
  std::string one_of(const std::vector<std::string>& texts) { return texts[below(texts.size())]; }
  std::string place() { return one_of({"a", "b", "c", "d", "l", "p", "t.0", "t.1"}); }

  // The operands of `+` are in no fixed order, so each random draw has a statement of its own.
  std::string number(int depth) {
    const std::size_t kind = depth == 0 ? below(4) : below(16);
    if (kind < 3) return place();
    if (kind < 5) return digit();
    if (kind < 7) return "choose(3)";
    const std::string inner = number(depth - 1);
    if (kind == 7) return below(4) == 0 ? "m[" + inner + "]" : "(sizeof(m) % 3)";
    if (kind < 10 && callable_ > 0)
      return "F" + std::to_string(below(callable_)) + "(" + inner + ")";
    return "((" + inner + " + 1 + " + number(depth - 1) + ") % 3)";
  }

  std::string condition() {
    std::string text = number(1);
    text += " != " + digit();
    if (below(3) != 0) return text;
    text += one_of({" && ", " || "});
    return text + condition();
  }

  std::string message() {
    const std::string event = "E" + digit();
    return event + ", " + number(1) + ";\n";
  }

  std::string statement(int depth, bool may_leave) {
    const std::size_t kind = below(depth == 0 ? 13 : 18);
    if (kind < 7) {
      const std::string target = kind == 0 ? "m[" + number(0) + "]" : place();
      return target + " = " + number(1) + ";\n";
    }
    if (kind == 7) return "assert " + condition() + " || a == b || $;\n";
    if (kind < 11) return "send this, " + message();
    if (kind == 11 && may_leave) {
      const std::size_t way = below(pushes_ ? 6 : 5);
      if (way < 2) return "raise " + message();
      if (way > 3) return way == 4 ? "raise halt;\n" : "pop;\n";
      const std::string target = "goto S" + digit();
      return target + ", " + number(1) + ";\n";
    }
    if (kind < 13) return "print format(\"{0}\", " + number(1) + ");\n";
    std::string text = kind == 13   ? "receive { case E" + digit() + ": (q: int) { l = q;\n"
                       : kind == 14 ? "while (l < 2) { l = l + 1;\n"
                                    : "if (" + condition() + ") {\n";
    text += block(depth - 1, may_leave);
    if (kind == 14) return text + "if (" + condition() + ") break;\n}\n";
    text += kind == 13 ? "} case null: {\n" : "} else {\n";
    return text + block(depth - 1, may_leave) + (kind == 13 ? "} }\n" : "}\n");
  }

  std::string block(int depth, bool may_leave) {
    std::string text;
    for (std::size_t count = 1 + below(2); count > 0; --count) text += statement(depth, may_leave);
    return text;
  }

  std::string handler(bool may_leave) {
    return "(p: int) { var l: int;\n" + block(1, may_leave) + "}\n";
  }

  std::string state(int index) {
    std::string text = "state S" + std::to_string(index) + " {\n";
    if (index == 0) {
      text =
          "start state Init { entry { send this, E0, 1; send this, E1, 2; goto S0, 0; } }\n" + text;
    }
    text += "entry " + handler(true);
    if (below(2) == 0) text += "exit { var l, p: int;\n" + block(1, false) + "}\n";
    for (const std::string event : {"E0", "E1", "E2"}) {
      const std::size_t kind = below(pushes_ ? 10 : 7);
      if (kind == 0) text += one_of({"defer ", "ignore "}) + event + ";\n";
      if (kind >= 1 && kind < 4) text += "on " + event + " do " + handler(true);
      if (kind >= 4 && kind < 7) {
        text += "on " + event + " goto S" + digit();
        text += " with " + handler(false);
      }
      if (kind == 7 && index < 2) text += "on " + event + " push S2;\n";
    }
    return text + "}\n";
  }

  std::mt19937 random_;
  bool pushes_;
  std::size_t callable_ = 0;
};

// The places of the errors that one machine can reach while its queue is short, each with its
// distance in steps. Nothing if there are too many states, or a limit or a loop is met.
class ErrorSearch {
 public:
  explicit ErrorSearch(engine::Model& model) : model_(model) {}

  std::optional<std::map<std::string, int>> run() {
    visit({model_.starts().front().local, {}});
    for (int depth = 0; !next_.empty(); ++depth) {
      for (const State& state : std::exchange(next_, {})) {
        const engine::Status status = model_.local(state.first).status;
        if (status == engine::Status::OverLimit || seen_.size() > kMaxStates) return std::nullopt;
        if (status == engine::Status::Failed) {
          const std::string line = model_.describe_local(state.first);
          // Where a loop is noticed depends on how long it has been watched.
          const bool loops = line.find("loop") != std::string::npos;
          errors_.emplace(loops ? "a loop" : line.substr(0, line.find(": ")), depth);
        } else {
          expand(state, status == engine::Status::Waiting);
        }
      }
    }
    return errors_;
  }

  std::size_t states() const { return seen_.size(); }

 private:
  using State = std::pair<engine::LocalId, std::vector<engine::MessageId>>;
  static constexpr std::size_t kMaxStates = 3000;
  static constexpr std::size_t kMaxQueue = 3;

  void visit(const State& state) {
    if (seen_.insert(state).second) next_.push_back(state);
  }

  void expand(const State& state, bool waits) {
    for (std::size_t i = 0; waits && i < state.second.size(); ++i) {
      if (const auto next = model_.receive(state.first, state.second[i])) {
        State after{*next, state.second};
        after.second.erase(after.second.begin() + static_cast<std::ptrdiff_t>(i));
        return visit(after);
      }
    }
    for (const engine::Step& step : model_.steps(state.first)) {
      State after{step.next, state.second};
      if (step.kind == engine::StepKind::Send) {
        EXPECT_TRUE(model_.local(state.first).may_send);
        after.second.push_back(step.message);
      }
      EXPECT_TRUE(model_.local(state.first).may_send || !model_.local(step.next).may_send);
      if (after.second.size() <= kMaxQueue) visit(after);
    }
  }

  engine::Model& model_;
  std::set<State> seen_;
  std::vector<State> next_;
  std::map<std::string, int> errors_;
};

// As for a program that is too intricate for exact liveness.
std::shared_ptr<const frontend::Code> sliced_coarsely(frontend::Code code, engine::Budget& budget) {
  code.reduced = nullptr;
  code.reduced = std::make_shared<const frontend::Code>(
      slice(code, build_flow_graph(code, budget), budget, frontend::Liveness::Coarse));
  return std::make_shared<const frontend::Code>(std::move(code));
}

TEST(Reduction, KeepsEveryErrorAtItsDistanceAndAddsNone) {
  const std::size_t count = program_count("PLATEAU_REDUCTION_PROGRAMS", 200);
  std::uint32_t compared = 0;
  std::uint32_t with_errors = 0;
  std::uint32_t shrunk = 0;
  for (std::uint32_t seed = 0; seed < count; ++seed) {
    const std::string text = ProgramWriter(seed).program();
    const frontend::Loaded loaded = frontend::load_text(text);
    ASSERT_EQ(load_errors(loaded), "");
    const frontend::Test test = select_tests(*loaded.program).tests.at(0);
    engine::Budget budget;
    frontend::ProgramModel plain(compile(*loaded.program, test), {.reduce = false}, budget);
    frontend::ProgramModel reduced(compile(*loaded.program, test), {.reduce = true}, budget);
    ErrorSearch plain_search(plain);
    ErrorSearch reduced_search(reduced);
    const auto errors = plain_search.run();
    if (!errors) continue;
    ASSERT_EQ(reduced_search.run(), errors) << text;
    frontend::ProgramModel coarse(sliced_coarsely(*compile(*loaded.program, test), budget),
                                  {.reduce = true}, budget);
    ASSERT_EQ(ErrorSearch(coarse).run(), errors) << text;
    ++compared;
    with_errors += errors->empty() ? 0 : 1;
    shrunk += reduced_search.states() < plain_search.states() ? 1 : 0;
    if (errors->empty()) continue;
    const std::string summary = check(*loaded.program, test, {.work = 200'000}).summary;
    ASSERT_FALSE(summary == "safe" || summary.starts_with("no replay")) << summary << '\n' << text;
  }
  EXPECT_GT(compared, count / 2);
  EXPECT_GT(with_errors, compared / 4);
  EXPECT_GT(shrunk, compared / 8);
}

}  // namespace
}  // namespace plateau::testing
