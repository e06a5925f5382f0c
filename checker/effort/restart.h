// Decides when a search that has missed is given up for one that knows better.
#pragma once

#include <cstdint>
#include <optional>

namespace plateau::checker {

// One miss seldom comes alone, so the search goes on a little to meet the others.
class RestartTimer {
 public:
  bool is_due(bool has_missed, std::uint64_t work) {
    constexpr std::uint64_t kLeastGrace = 10'000;
    if (!has_missed) return false;
    if (!missed_at_) missed_at_ = work;
    return work >= *missed_at_ + *missed_at_ / 4 + kLeastGrace;
  }

 private:
  std::optional<std::uint64_t> missed_at_;
};

}  // namespace plateau::checker
