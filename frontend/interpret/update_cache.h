// One thread's memory of the updates that turn a resident into another. They are most of the
// regions that a search passes, so each has all that it needs in one cache line. No result may
// depend on what it holds.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "frontend/interpret/quick_registers.h"
#include "frontend/interpret/value_pool.h"
#include "support/containers/page_buffer.h"

namespace plateau::frontend {

// An update, its machine, and its variable and operands.
class UpdateKey {
 public:
  // False if some value takes more than a word, or there are too many.
  [[gnu::always_inline]] bool read(std::uint64_t serial, const Instruction& update,
                                   const MachineState& state, const QuickRegisters& at) {
    if (!state.notes.empty() || update.inputs.size() > words_.size() - 2) return false;
    serial_ = serial;
    words_[0] = state.self->id;
    hash_ = (serial << 32 ^ state.self->id) * kOdd;
    size_ = 1;
    const auto add = [&](Operand slot) __attribute__((always_inline)) {
      const std::uint32_t word = word_of(at[slot]);
      words_[size_++] = word;
      hash_ = (hash_ ^ word) * kOdd;
      return word != 0;
    };
    for (const Operand input : update.inputs) {
      if (input.space >= Space::Variable && !add(input)) return false;
    }
    return add(update.result);
  }

 private:
  friend class UpdateCache;

  using Words = std::array<std::uint32_t, 9>;
  enum Form : std::uint8_t { Unfit, Resident, Int, Bool };

  static constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15ULL;
  static constexpr unsigned kFormBits = 2;
  static constexpr unsigned kTagBits = 8;
  static constexpr unsigned kIntBits = 32 - kTagBits - kFormBits;

  [[gnu::always_inline]] static std::uint32_t word_of(const Value& value) {
    if (value.is_resident()) {
      return ValuePool::takes(value) ? value.resident_number() << kFormBits | Resident : 0U;
    }
    const std::uint64_t shifted =
        static_cast<std::uint64_t>(value.integer()) + (1U << (kIntBits - 1));
    const bool is_int = value.kind() == ValueKind::Int;
    if ((!is_int && value.kind() != ValueKind::Bool) || shifted >> kIntBits != 0 ||
        value.tag() >> kTagBits != 0) {
      return Unfit;
    }
    return (static_cast<std::uint32_t>(shifted) << kTagBits | value.tag()) << kFormBits |
           (is_int ? Int : Bool);
  }

  std::uint64_t serial_ = 0;
  std::uint64_t hash_ = 0;
  std::size_t size_ = 0;  // The same for all keys of one update.
  Words words_{};
};

class UpdateCache {
 public:
  struct alignas(64) Entry {
    Value result;  // A resident, or null in a free entry.
    std::uint64_t serial;
    UpdateKey::Words words;
    std::uint32_t work;
  };

  [[gnu::always_inline]] const Entry* find(const UpdateKey& key) const {
    const Entry& entry = entry_for(key);
    // A free entry is all zero, and the word of a variable never is.
    std::uint64_t difference = entry.serial ^ key.serial_;
    for (std::size_t i = 0; i < key.size_; ++i) difference |= entry.words[i] ^ key.words_[i];
    return difference == 0 ? &entry : nullptr;
  }

  // It can be found once the result has been stored in a state, if that happens soon and makes it a
  // resident.
  void offer(const UpdateKey& key, const Value& result, std::uint32_t work, const ValuePool& pool);

 private:
  static constexpr unsigned kFirstBits = 7;
  static constexpr unsigned kMostBits = 15;

  struct Offer {
    UpdateKey key;
    Value result;
    std::uint32_t work = 0;
  };

  Entry& entry_for(const UpdateKey& key) const {
    return static_cast<Entry*>(entries_.data())[key.hash_ >> (64 - bits_)];
  }

  unsigned bits_ = kFirstBits;
  PageBuffer entries_{sizeof(Entry) << kFirstBits};
  std::array<Offer, 32> offers_;  // A ring.
  std::size_t offered_ = 0;
  std::size_t settled_ = 0;
};

}  // namespace plateau::frontend
