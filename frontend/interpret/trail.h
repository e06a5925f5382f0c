// The places in the code that one run has passed, and about how often.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

// One way of a branch, a move to a state, or the start of a driver. The plain and the reduced code
// have the same.
using CodeMark = std::uint32_t;

// A move to a state always jumps.
inline CodeMark mark_of_way(Address address, bool jumps) {
  return 2 * address + (jumps ? 1 : 0);
}

inline CodeMark mark_of_driver(const Code& code, std::uint32_t driver) {
  return static_cast<CodeMark>(2 * code.instructions.size()) + driver;
}

inline std::size_t mark_count(const Code& code) {
  return 2 * code.instructions.size() + code.functions.size();
}

class Trail {
 public:
  // A mark was passed for the first, second, fourth, ... or 128th time.
  struct Milestone {
    CodeMark mark = 0;
    std::uint8_t count = 0;
  };

  explicit Trail(const Code& code) : counts_(mark_count(code)) {}

  void note(CodeMark mark) {
    std::uint8_t& count = counts_[mark];
    if (count >= kMostCount) return;
    const unsigned before = count++;
    if ((before & count) == 0) milestones_.push_back({mark, count});
  }

  void note(CodeMark mark, unsigned times) {
    for (; times > 0 && counts_[mark] < kMostCount; --times) note(mark);
  }

  std::uint8_t count_of(CodeMark mark) const { return counts_[mark]; }
  const std::vector<Milestone>& milestones() const { return milestones_; }

  // Forgets all but the first so many.
  void go_back_to(std::size_t milestones) {
    for (; milestones_.size() > milestones; milestones_.pop_back()) {
      counts_[milestones_.back().mark] = static_cast<std::uint8_t>(milestones_.back().count - 1);
    }
  }

 private:
  static constexpr std::uint8_t kMostCount = 128;

  std::vector<std::uint8_t> counts_;
  std::vector<Milestone> milestones_;
};

}  // namespace plateau::frontend
