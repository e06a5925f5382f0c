// Local states that are interned together, so that their cache misses overlap.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "engine/model.h"
#include "frontend/interpret/state_bytes.h"
#include "support/containers/interner.h"

namespace plateau::frontend {

class LocalBatch {
 public:
  static constexpr std::size_t kMostStates = 32;

  LocalBatch(Interner& locals, ValuePool& pool) : locals_(locals), bytes_(&pool) {}

  // A state is what is written here before the next close().
  Encoder& bytes() { return bytes_; }
  void close() {
    ends_[size_ + 1] = bytes_.bytes().size();
    hashes_[size_] = Interner::hash_of(state(size_));
    locals_.prefetch_slot(hashes_[size_++]);
  }

  std::size_t size() const { return size_; }
  bool is_full() const { return size_ == kMostStates; }

  // Gives `take` each one's place in the batch and its id, and begins anew.
  template <typename Take>
  void intern(const Take& take) {
    if (size_ > 1) {
      std::array<std::uint32_t, kMostStates> guesses;
      for (std::size_t i = 0; i < size_; ++i) guesses[i] = locals_.prefetch_place(hashes_[i]);
      for (std::size_t i = 0; i < size_; ++i) {
        if (guesses[i] != Interner::kUnknown) locals_.prefetch_string(guesses[i]);
      }
    }
    for (std::size_t i = 0; i < size_; ++i) take(i, locals_.intern(state(i), hashes_[i]));
    size_ = 0;
    bytes_.clear();
  }

 private:
  std::string_view state(std::size_t i) const {
    return {bytes_.bytes().data() + ends_[i], ends_[i + 1] - ends_[i]};
  }

  Interner& locals_;
  Encoder bytes_;
  std::size_t size_ = 0;
  std::array<std::size_t, kMostStates + 1> ends_{};
  std::array<std::uint64_t, kMostStates> hashes_;
};

}  // namespace plateau::frontend
