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
  static constexpr std::size_t kMostStates = Interner::kMostAtOnce;

  LocalBatch(Interner& locals, ValuePool& pool) : locals_(locals), bytes_(&pool, room_) {}

  // A state is what is written here before the next close().
  Encoder& bytes() { return bytes_; }
  void close() { ends_[size_++] = bytes_.bytes().size(); }

  std::size_t size() const { return size_; }
  bool is_full() const { return size_ == kMostStates; }

  // Gives `take` each one's place in the batch and its id, and begins anew.
  template <typename Take>
  void intern(const Take& take) {
    std::array<std::string_view, kMostStates> states;
    const char* const first = bytes_.bytes().data();
    for (std::size_t i = 0, start = 0; i < size_; start = ends_[i++]) {
      states[i] = {first + start, ends_[i] - start};
    }
    std::array<engine::LocalId, kMostStates> ids;
    locals_.intern_all({states.data(), size_}, {ids.data(), size_});
    for (std::size_t i = 0; i < size_; ++i) take(i, ids[i]);
    size_ = 0;
    bytes_.clear();
  }

 private:
  Interner& locals_;
  std::array<char, 128 * kMostStates> room_;
  Encoder bytes_;
  std::size_t size_ = 0;
  std::array<std::size_t, kMostStates> ends_;
};

}  // namespace plateau::frontend
