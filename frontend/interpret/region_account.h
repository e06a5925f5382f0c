// What one thread has learnt about caching a region: whether it pays, and which slots its runs
// touch.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "frontend/interpret/regions.h"

namespace plateau::frontend {

// Costs are in units of work. A region that keeps missing is left alone for a while, so that it
// loses a few per cent at most.
class RegionAccount {
 public:
  static constexpr std::size_t kMostMasks = 4;

  bool is_due() {
    if (pause_ == 0) return true;
    --pause_;
    return false;
  }
  void note_hit(std::size_t mask, std::uint64_t cost, std::uint64_t work) {
    settle(work, cost, work);
    if (hits_[mask] < kMostHits) ++hits_[mask];
    if (mask == 0 || hits_[mask] <= hits_[mask - 1]) return;
    std::swap(hits_[mask], hits_[mask - 1]);
    std::swap(masks_[mask], masks_[mask - 1]);
  }
  void note_miss(std::uint64_t cost, std::uint64_t work) { settle(work / kLossShare, cost, work); }

  // The sets of slots that outcomes are kept by, the most successful first.
  std::span<const SlotMask> masks() const { return {masks_.data(), mask_count_}; }
  // Whether the first is so much better than the rest that it is worth trying alone.
  bool has_favourite() const { return hits_[0] / 4 >= hits_[1]; }
  // One of those, which holds all that a run has touched.
  SlotMask mask_for(SlotMask touched);

 private:
  static constexpr std::int32_t kAdvance = 20'000;
  static constexpr std::uint64_t kLossShare = 32;
  static constexpr std::uint16_t kMostHits = 60'000;

  void settle(std::uint64_t gain, std::uint64_t loss, std::uint64_t work) {
    credit_ = static_cast<std::int32_t>(std::min<std::int64_t>(
        credit_ + static_cast<std::int64_t>(gain - loss), std::int64_t{10} * kAdvance));
    if (credit_ >= 0) return;
    credit_ = kAdvance;
    pause_ = static_cast<std::uint32_t>(kAdvance * kLossShare / (work + 1));
  }

  std::int32_t credit_ = kAdvance;
  std::uint32_t pause_ = 0;
  std::uint16_t mask_count_ = 0;
  std::uint16_t misfits_ = 0;
  std::array<std::uint16_t, kMostMasks> hits_{};
  std::array<SlotMask, kMostMasks> masks_{};
};

}  // namespace plateau::frontend
