// Finds, by a few random runs, the comparisons that are worth blurring. Any answer is sound.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/budget.h"
#include "frontend/bytecode/code.h"

namespace plateau::frontend {

struct WideComparisons {
  // They see many different numbers, and no run has failed for getting one of them wrong.
  std::vector<Address> addresses;
  std::uint64_t work = 0;
};

// For reduced code. The answer is the same each time.
WideComparisons find_wide_comparisons(const std::shared_ptr<const Code>& code,
                                      const engine::Budget& budget);

}  // namespace plateau::frontend
