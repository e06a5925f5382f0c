// From the text of a formula to its syntax tree.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "qutl/automaton.h"

namespace plateau::qutl {

enum class Operator : std::uint8_t {
  True,
  Event,
  AtLeast,  // #letter >= count, in terms of which the other comparisons are written.
  Not,
  And,
  Or,
  Next,
  Finally,
  Globally,
};

struct Node {
  Operator op = Operator::True;
  std::vector<Node> operands;
  Letter letter = kOtherLetter;
  std::uint32_t count = 0;
};

struct Syntax {
  Node root;
  std::vector<std::string> events;  // Letter i + 1 stands for events[i].
};

// Throws ParseError.
Syntax parse_syntax(std::string_view text, std::span<const std::string> known_events);

}  // namespace plateau::qutl
