// States and values as short byte strings. A state's string holds only what is live in it, so that
// equal situations get equal strings.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/interpret/identities.h"
#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

class ValuePool;

// With a pool, strings, tuples and collections are written as their numbers in it.
class Encoder {
 public:
  explicit Encoder(ValuePool* pool = nullptr) : pool_(pool) {}
  // For much more than one state.
  Encoder(ValuePool* pool, std::span<char> room)
      : pool_(pool), first_(room.data()), last_(first_ + room.size() - kMargin) {}

  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;

  void number(std::uint64_t number) { next_ = put(with_room(next_), number); }
  void copy(std::string_view bytes) { next_ = put_bytes(next_, bytes); }
  void value(const Value& value);
  // The value itself is written out, and only its items are left to the pool.
  void spell(const Value& value) { next_ = put_spelled(next_, value); }
  void state(const Code& code, const MachineState& state);

  // Good until more is written.
  std::string_view bytes() const { return {first_, next_}; }
  void clear() { next_ = first_; }

 private:
  static constexpr std::size_t kRoom = 2048;
  static constexpr std::size_t kMargin = 32;  // For three numbers.

  // Each of these takes the place to write at, which thus stays in a register, and returns the
  // next.
  [[gnu::always_inline]] static char* put(char* out, std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) *out++ = static_cast<char>(number | 0x80);
    *out = static_cast<char>(number);
    return out + 1;
  }
  char* with_room(char* out) { return out > last_ ? grow(out, 0) : out; }
  char* grow(char* out, std::size_t more);
  char* put_bytes(char* out, std::string_view bytes);
  char* put_text(char* out, const std::string& text);
  char* put_value(char* out, const Value& value);
  char* put_passing(char* out, const Value& value);
  char* put_spelled(char* out, const Value& value);
  char* put_control(char* out, const Code& code, const MachineState& state);

  ValuePool* pool_;
  std::array<char, kRoom> room_;
  std::vector<char> larger_room_;
  char* first_ = room_.data();
  char* next_ = first_;
  char* last_ = first_ + kRoom - kMargin;
};

void put_number(std::string& out, std::uint64_t number);
void put_value(std::string& out, const Value& value);
void put_state(std::string& out, const Code& code, const MachineState& state);

// The residents that these states hold.
void prefetch_pooled(std::span<const std::string_view> states, const ValuePool& pool);

class Decoder {
 public:
  Decoder(std::string_view bytes, const Identities& identities, const ValuePool* pool = nullptr)
      : next_(bytes.data()), end_(next_ + bytes.size()), identities_(identities), pool_(pool) {}

  std::uint64_t number() { return take(next_); }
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
  [[gnu::always_inline]] static std::uint64_t take(const char*& next) {
    std::uint64_t result = static_cast<unsigned char>(*next++);
    if (result < 0x80) return result;
    result -= 0x80;
    for (unsigned shift = 7;; shift += 7) {
      const auto byte = static_cast<unsigned char>(*next++);
      result |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return result;
    }
  }
  std::string text();
  Value take_value(const char*& next);
  Value spelled(std::uint64_t head);
  Value compound(ValueKind kind, std::uint32_t tag);

  const char* next_;
  const char* end_;
  const Identities& identities_;
  const ValuePool* pool_;
};

}  // namespace plateau::frontend
