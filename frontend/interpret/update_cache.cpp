#include "frontend/interpret/update_cache.h"

#include <utility>

namespace plateau::frontend {

void UpdateCache::offer(const UpdateKey& key, const Value& result, std::uint32_t work,
                        const ValuePool& pool) {
  // A small search is spared a huge page.
  constexpr std::size_t kOffersToGrowth = 4096;
  if (offered_ == kOffersToGrowth) {
    entries_ = PageBuffer(sizeof(Entry) << kMostBits);
    bits_ = kMostBits;
  }
  for (; settled_ < offered_; ++settled_) {
    Offer& oldest = offers_[settled_ % offers_.size()];
    pool.replace_by_resident(oldest.result);
    if (oldest.result.is_resident()) {
      entry_for(oldest.key) = {oldest.result, oldest.key.serial_, oldest.key.words_, oldest.work};
    } else if (offered_ - settled_ < offers_.size()) {
      break;
    }
    oldest.result = {};
  }
  offers_[offered_++ % offers_.size()] = {key, result, work};
}

}  // namespace plateau::frontend
