// States and values as short byte strings. A state's string holds only what is live in it, so that
// equal situations get equal strings.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/interpret/identities.h"
#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

class ValuePool;

// With a pool, strings, tuples and collections are written as their numbers in it.
class Encoder {
 public:
  explicit Encoder(ValuePool* pool = nullptr) : pool_(pool) {}

  void number(std::uint64_t number) {
    if (used_ > kRoom - kLongestNumber) flush();
    std::size_t used = used_;
    for (; number >= 0x80; number >>= 7) room_[used++] = static_cast<char>(number | 0x80);
    room_[used] = static_cast<char>(number);
    used_ = used + 1;
  }
  void copy(std::string_view bytes);
  void value(const Value& value);
  // The value itself is written out, and only its items are left to the pool.
  void spell(const Value& value);
  // For one that is seldom met twice, as a local's: spelled out, unless it is large.
  void passing_value(const Value& held);
  void state(const Code& code, const MachineState& state);

  // Good until more is written.
  std::string_view bytes() {
    if (flushed_.empty()) return {room_.data(), used_};
    flush();
    return flushed_;
  }

 private:
  static constexpr std::size_t kRoom = 240;
  static constexpr std::size_t kLongestNumber = 10;

  void text(const std::string& text);
  void flush() { flushed_.append(room_.data(), std::exchange(used_, 0)); }

  ValuePool* pool_;
  std::size_t used_ = 0;
  std::string flushed_;
  std::array<char, kRoom> room_;
};

void put_number(std::string& out, std::uint64_t number);
void put_value(std::string& out, const Value& value);
void put_state(std::string& out, const Code& code, const MachineState& state);

std::vector<std::size_t> live_slots(const Code& code, const MachineState& state);

// Whether two live states of one machine agree on all that is live in the code. Quick if not.
bool same_situation(const Code& code, const MachineState& left, const MachineState& right);

class Decoder {
 public:
  Decoder(std::string_view bytes, const Identities& identities, const ValuePool* pool = nullptr)
      : next_(bytes.data()), end_(next_ + bytes.size()), identities_(identities), pool_(pool) {}

  std::uint64_t number() {
    const char* next = next_;
    std::uint64_t result = 0;
    for (unsigned shift = 0;; shift += 7) {
      const auto byte = static_cast<unsigned char>(*next++);
      result |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) break;
    }
    next_ = next;
    return result;
  }
  Value value();
  std::string_view rest() const { return {next_, end_}; }

  // Without its slots, which is quicker.
  void control(const Code& code, MachineState& state);
  // After control(). What was dead is null.
  void slots(const Code& code, MachineState& state);
  void state(const Code& code, MachineState& into) {
    control(code, into);
    slots(code, into);
  }
  MachineState state(const Code& code);

 private:
  std::uint32_t index() { return static_cast<std::uint32_t>(number()); }
  std::string text();
  Value spelled(std::uint64_t head);
  Value compound(ValueKind kind, std::uint32_t tag);

  const char* next_;
  const char* end_;
  const Identities& identities_;
  const ValuePool* pool_;
};

}  // namespace plateau::frontend
