#include "frontend/interpret/choice_graph.h"

#include <gtest/gtest.h>

#include <set>
#include <string>
#include <vector>

#include "frontend/compile.h"
#include "frontend/interpret/quick_code.h"
#include "frontend/interpret/state_bytes.h"
#include "tests/frontend/analyse/loaded_main.h"

namespace plateau::frontend {
namespace {

std::string spelled_state(const Code& code, const MachineState& state) {
  std::string bytes;
  put_state(bytes, code, state);
  return bytes;
}

// Breadth first, with every choice stored and merged, on the plain interpreter.
std::vector<std::string> plain_exits(const Code& code, Identities& identities) {
  Interpreter interpreter(code, identities);
  std::vector<std::string> choices{spelled_state(code, interpreter.start_root(0))};
  std::set<std::string> seen{choices[0]};
  std::vector<std::string> exits;
  for (std::size_t node = 0; node < choices.size(); ++node) {
    MachineState from = Decoder(choices[node], identities).state(code);
    for (std::uint32_t index = 0; index < interpreter.choice_width(from); ++index) {
      MachineState next = from;
      interpreter.choose(next, index);
      const std::string bytes = spelled_state(code, next);
      if (next_op(code, next) != Op::Choose) {
        exits.push_back(bytes);
      } else if (seen.insert(bytes).second) {
        choices.push_back(bytes);
      }
    }
  }
  return exits;
}

std::vector<std::string> graph_exits(const Code& code, Identities& identities) {
  QuickCode quick(code, identities);
  Interpreter interpreter(code, identities);
  interpreter.speed_up(quick);
  Encoder start(&quick.pool());
  start.state(code, interpreter.start_root(0));
  std::vector<std::string> exits;
  const auto visit = [&](MachineState& state, ChoiceGraph::Branch) {
    exits.push_back(spelled_state(code, state));
    return true;
  };
  EXPECT_FALSE(ChoiceGraph(interpreter).explore(start.bytes(), visit, nullptr));
  return exits;
}

TEST(ChoiceGraph, MergesEqualChoicesWhetherOrNotItHasKeptTheirStates) {
  const std::vector<std::string> steps{"if ($) { send this, E, s; return; } s += (n);",
                                       "if ($) n = (n + 1) % 3;", "while ($) n = (n + 1) % 4;",
                                       "n = choose(3);", "Toss();"};
  for (const std::string& first : steps) {
    for (const std::string& repeated : steps) {
      std::string text = R"(event E: any; machine Main { var n: int; var s: set[int];
        fun Toss() { if ($) { n = 1 - n % 2; Toss(); } }
        start state S { entry { )";
      text += first;
      for (int i = 0; i < 55; ++i) text += repeated;
      text += "send this, E, (n, s); } } }";
      const LoadedMain loaded(text);
      const std::shared_ptr<const Code> code = compile(*loaded.program, loaded.test);
      Identities identities(*code);
      EXPECT_TRUE(graph_exits(*code, identities) == plain_exits(*code, identities)) << text;
    }
  }
}

}  // namespace
}  // namespace plateau::frontend
