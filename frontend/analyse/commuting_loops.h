// Finds the `foreach` loops that come to the same in whatever order they take their items: those
// that only check, count, raise a flag or fill a set.
#pragma once

#include <optional>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

class CommutingLoops {
 public:
  // What is live in the code must be known.
  explicit CommutingLoops(const Code& code);

  // For an Element that takes the items of such a loop: the loop's insertions into sets, whose
  // order of insertion does follow the items. Nothing for any other.
  std::optional<std::vector<Address>> filled_by(Address element) const;

 private:
  const Code& code_;
  std::vector<bool> has_effects_;  // By function.
};

}  // namespace plateau::frontend
