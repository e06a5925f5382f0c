// Random QuTL invariants, and their truth on a queue, straight from the definition.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tests/differential/reference/explorer.h"
#include "tests/differential/reference/random.h"

namespace plateau::reference {

struct Formula {
  enum Kind : std::uint8_t {
    Head,
    AtMost,
    Exactly,
    Not,
    Next,
    Finally,
    Globally,
    And,
    Or,
    Implies
  };
  Kind kind = Head;
  int event = 0;
  int count = 0;
  std::vector<Formula> operands;
};

bool holds(const Formula& formula, std::span<const int> queue);
std::string print(const Formula& formula);

// About the queue of every machine of one type.
struct Claim {
  int type = 0;
  Formula formula;
};

// The smallest bound at which the exploration met a queue that breaks the claim.
std::optional<int> breaking_bound(const Claim& claim, const Exploration& exploration);

// Most are true, or false only of long or rare queues. Nothing if no message was ever queued.
std::optional<Claim> draw_claim(const Exploration& exploration, Random& random);

}  // namespace plateau::reference
