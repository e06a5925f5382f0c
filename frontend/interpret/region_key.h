// What a region starts from, as words. Equal keys mean identical values; the converse is not
// needed.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "frontend/interpret/quick_registers.h"
#include "frontend/interpret/regions.h"
#include "frontend/interpret/value_pool.h"

namespace plateau::frontend {

// A region that a machine has come to.
struct RegionSite {
  const Region& region;
  std::uint64_t serial;
  const MachineState& state;
  const QuickRegisters& registers;
  ValuePool& pool;
};

class RegionInputs;

class RegionKey {
 public:
  static constexpr std::size_t kMostNotes = 32;

  // Of the inputs in the mask.
  [[gnu::always_inline]] void read(const RegionSite& site, SlotMask mask) {
    start(site, mask);
    std::uint64_t* next = words_.data() + size_;  // Kept in a register.
    for (const Region::Slot& input : site.region.inputs) {
      if ((input.bit & mask) == 0) continue;
      if (const std::uint64_t word = word_of(site.registers[input.operand]); word != 0) {
        *next++ = word;
        continue;
      }
      size_ = static_cast<std::uint32_t>(next - words_.data());
      add_other(site.registers[input.operand], input.operand.space == Space::Variable);
      next = words_.data() + size_;
    }
    size_ = static_cast<std::uint32_t>(next - words_.data());
    finish(site);
  }
  // The same, as they were.
  void recall(const RegionSite& site, const RegionInputs& inputs, SlotMask mask);

  std::span<const std::uint64_t> words() const { return {words_.data(), size_}; }
  std::uint64_t hash() const { return hash_; }

 private:
  friend class RegionInputs;

  void start(const RegionSite& site, SlotMask mask) {
    pool_ = &site.pool;
    words_[0] = site.serial;
    words_[1] = mask;
    words_[2] = site.state.self->id;
    size_ = 3;
  }
  [[gnu::always_inline]] void add(const RegionSite& site, Operand slot) {
    add(site.registers[slot], slot.space == Space::Variable);
  }
  void add_word(std::uint64_t word) { words_[size_++] = word; }

  // 0 unless it is plain from the Value itself.
  [[gnu::always_inline]] static std::uint64_t word_of(const Value& value) {
    if (value.is_resident() && value.is_compound())
      return head(Form::Pooled, value.resident_number());
    const bool is_small =
        value.kind() == ValueKind::Int && value.tag() == 0 && is_narrow(value.integer());
    return is_small ? head(Form::SmallInt, static_cast<std::uint32_t>(value.integer())) : 0;
  }

  [[gnu::always_inline]] void add(const Value& value, bool will_be_stored) {
    const std::uint64_t word = word_of(value);
    word != 0 ? add_word(word) : add_other(value, will_be_stored);
  }

  // The ValueRules may read the notes, which no region changes.
  void finish(const RegionSite& site) {
    for (const Note& note : site.state.notes) {
      add_word(note.tag);
      add_word(note.key);
      add_word(note.value);
    }
    // No product waits for another.
    std::uint64_t sum = 0;
    for (const std::uint64_t word : words()) sum = std::rotl(sum, 23) + (word ^ word >> 32) * kOdd;
    sum = (sum ^ sum >> 32) * kOdd;
    hash_ = sum ^ sum >> 32;
  }

  // Past the kinds of values, which are forms too.
  enum class Form : std::uint8_t { SmallInt = 16, Pooled };

  static constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15ULL;
  static constexpr std::size_t kMostSpelledWords = 512;

  static bool is_narrow(std::int64_t number) { return number == static_cast<std::int32_t>(number); }
  static std::uint64_t head(Form form, std::uint32_t rest) {
    return std::uint64_t{rest} << 32 | static_cast<unsigned>(form);
  }
  void add_other(const Value& value, bool will_be_stored);
  void spell(const Value& value);

  ValuePool* pool_ = nullptr;
  std::uint32_t size_ = 0;
  std::uint64_t hash_ = 0;
  std::array<std::uint64_t, kMostSpelledWords + 2 * kMostRegionSlots + 3 * kMostNotes> words_;
};

// All inputs of a region, since only its run shows which of them matter.
class RegionInputs {
 public:
  void read(const RegionSite& site);

 private:
  friend class RegionKey;

  RegionKey all_;
  std::array<std::uint32_t, kMostRegionSlots + 1> starts_;  // Of each one's words.
};

}  // namespace plateau::frontend
