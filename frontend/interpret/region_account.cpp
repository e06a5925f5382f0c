#include "frontend/interpret/region_account.h"

#include <bit>

namespace plateau::frontend {

// Every mask costs a look-up, so a run goes under one that has a few more slots than it needs. Now
// and then the least successful gives way, since the paths that runs take change with the search.
SlotMask RegionAccount::mask_for(SlotMask touched) {
  constexpr int kFewSlots = 1;
  constexpr std::uint16_t kPatience = 512;
  const SlotMask* best = nullptr;
  for (const SlotMask& mask : masks()) {
    if ((touched & ~mask) != 0) continue;
    if (best == nullptr || std::popcount(mask) < std::popcount(*best)) best = &mask;
  }
  if (best != nullptr && std::popcount(*best & ~touched) <= kFewSlots) return *best;
  if (mask_count_ < kMostMasks) return masks_[mask_count_++] = touched;
  if (++misfits_ % kPatience != 0) return best != nullptr ? *best : masks_.back() |= touched;
  for (std::uint16_t& hits : hits_) hits /= 2;
  hits_.back() = 0;
  return masks_.back() = touched;
}

}  // namespace plateau::frontend
