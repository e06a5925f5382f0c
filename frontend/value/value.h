// A P value in 16 bytes. Strings, tuples and collections are shared and copied on write.
//
// Reference counts are not atomic. What threads share, the constants of the code, they borrow: a
// borrowed value counts no reference and is copied before any change. So are a pool's residents
// (interpret/resident_values.h), which also bear their number.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "frontend/value/identity.h"

namespace plateau::frontend {

enum class ValueKind : std::uint8_t {
  Null,
  Bool,
  Int,  // Also an enum's element, as in P's own runtime.
  Float,
  Event,
  Machine,
  String,
  Tuple,
  Seq,
  Set,
  Map,
  Misfit,  // A payload, or a field of a tuple, that is not what was declared: see misfit.h.
};

struct Contents;

class Value {
 public:
  Value() = default;
  [[gnu::always_inline]] Value(const Value& other) : head_(other.head_), data_(other.data_) {
    hold();
  }
  Value(Value&& other) noexcept : head_(std::exchange(other.head_, 0)), data_(other.data_) {
    other.data_ = {};
  }
  // The other may be a part of this one.
  [[gnu::always_inline]] Value& operator=(const Value& other) {
    if (&other == this) return *this;
    other.hold();
    replace(other.head_, other.data_);
    return *this;
  }
  [[gnu::always_inline]] Value& operator=(Value&& other) noexcept {
    const Data data = std::exchange(other.data_, {});
    replace(std::exchange(other.head_, 0), data);
    return *this;
  }
  [[gnu::always_inline]] ~Value() { let_go(head_, data_); }

  // For the kinds up to Event.
  static Value scalar(ValueKind kind, std::int64_t bits, std::uint32_t tag = 0) {
    return {kind, tag, {.bits = bits}};
  }
  static Value of_bool(bool truth) { return scalar(ValueKind::Bool, truth ? 1 : 0); }
  static Value of_int(std::int64_t number) { return scalar(ValueKind::Int, number); }
  static Value of_float(double number) {
    return scalar(ValueKind::Float, std::bit_cast<std::int64_t>(number));
  }
  static Value of_machine(const Identity& machine, std::uint32_t permissions) {
    return {ValueKind::Machine, permissions, {.machine = &machine}};
  }
  static Value of_string(std::string text);
  static Value compound(ValueKind kind, std::vector<Value> items, std::uint32_t tag = 0);
  // The same, of `count` items that `item` gives by index. It seldom has to allocate.
  template <typename Item>
  static Value generate(ValueKind kind, std::uint32_t tag, std::size_t count, const Item& item);

  ValueKind kind() const { return static_cast<ValueKind>(head_ & kKindMask); }
  bool is_null() const { return kind() == ValueKind::Null; }
  bool is_compound() const { return kind() >= ValueKind::Tuple; }

  // Int: its enum's index plus one, or 0. Tuple: an index into Code::field_names. Machine: an index
  // into Code::event_sets, of what may be sent through this reference. Misfit: a
  // MisfitKind. Only a tuple's and a misfit's are compared.
  std::uint32_t tag() const { return static_cast<std::uint32_t>(head_ >> kTagShift); }

  // Also on a string, and past the enums on an int, a tag can be a mark: see condense/marks.h.
  Value tagged(std::uint32_t mark) && {
    head_ = static_cast<std::uint32_t>(head_) | std::uint64_t{mark} << kTagShift;
    return std::move(*this);
  }

  std::int64_t integer() const { return data_.bits; }
  bool truth() const { return data_.bits != 0; }
  double real() const { return std::bit_cast<double>(data_.bits); }
  const Identity& machine() const { return *data_.machine; }
  const Contents& contents() const { return *data_.contents; }
  const std::string& text() const;
  // A set's are sorted. A map's are key, value, key, value, sorted by key.
  std::span<const Value> items() const;
  // The entries of a set or map in order of insertion. Empty stands for the sorted order.
  std::span<const std::uint32_t> order() const;

  // The number of values within it, itself included, and how deeply they nest.
  std::uint64_t weight() const;
  std::uint32_t depth() const;
  // No int within it has a greater tag. The greatest of all if a string in it may have one.
  std::uint32_t top_tag() const;

  // A compound's contents, no longer shared, with room for so many more items. The caller keeps
  // their weight, depth and top tag true.
  Contents& edit(std::size_t more = 0);

  // Two copies of one value. Others may be identical too.
  bool is_copy_of(const Value& other) const {
    return head_ == other.head_ && data_.bits == other.data_.bits;
  }

  // What this thread has taken from the heap for values, less what it has given back.
  static std::int64_t bytes_of_this_thread();

  // Good for as long as this value lives unchanged.
  Value borrow() const {
    Value borrowed;
    borrowed.head_ = head_ & ~kCounted;
    borrowed.data_ = data_;
    return borrowed;
  }
  bool owns_contents() const { return (head_ & kCounted) != 0; }

  static constexpr std::uint32_t kMostResidents = (1 << 23) - 1;
  static Value resident(ValueKind kind, std::uint32_t tag, Contents* contents,
                        std::uint32_t number) {
    Value made(kind, tag, {.contents = contents});
    made.head_ |= (number + 1) << kNumberShift;
    return made;
  }
  bool is_resident() const { return static_cast<std::uint32_t>(head_) >> kNumberShift != 0; }
  std::uint32_t resident_number() const {
    return (static_cast<std::uint32_t>(head_) >> kNumberShift) - 1;
  }

  // Of the kind, the tag and the bits or address.
  std::uint64_t shallow_hash() const {
    return std::rotl(head_, 24) ^ static_cast<std::uint64_t>(data_.bits);
  }

 private:
  union Data {
    std::int64_t bits;
    const Identity* machine;
    Contents* contents;
  };

  static constexpr std::uint64_t kKindMask = 0xff;
  static constexpr std::uint64_t kCounted = 0x100;
  static constexpr unsigned kNumberShift = 9;
  static constexpr unsigned kTagShift = 32;

  Value(ValueKind kind, std::uint32_t tag, Data data)
      : head_(static_cast<std::uint64_t>(kind) | std::uint64_t{tag} << kTagShift), data_(data) {}
  static Value with_room(ValueKind kind, std::uint32_t tag, std::size_t items);
  static void recycle(Contents* contents);
  void move_to_own_room(std::size_t more);
  void hold() const;
  static void let_go(std::uint64_t head, Data data);
  [[gnu::always_inline]] void replace(std::uint64_t head, Data data) {
    const Data old_data = std::exchange(data_, data);
    let_go(std::exchange(head_, head), old_data);
  }

  std::uint64_t head_ = 0;  // One word, so that a copy is two moves.
  Data data_{};
};

// The head of one block of memory. A std::string follows it, or else room for items and then for
// as many numbers of entries.
struct Contents {
  Value* items() { return reinterpret_cast<Value*>(this + 1); }
  std::uint32_t* order() { return reinterpret_cast<std::uint32_t*>(items() + room); }
  std::string* text() { return reinterpret_cast<std::string*>(this + 1); }

  [[gnu::always_inline]] void count_in(const Value& item) {
    top_tag = std::max(top_tag, item.top_tag());
    weight += item.weight();
    depth = std::max(depth, item.depth() + 1);
  }

  // Of a set or map, as Value::order() has it.
  void set_order(std::span<const std::uint32_t> entries) {
    std::ranges::copy(entries, order());
    order_size = static_cast<std::uint32_t>(entries.size());
  }

  std::uint32_t references = 1;
  std::uint32_t size = 0;
  std::uint32_t room = 0;  // Of those that are counted, 0 for a string only.
  std::uint32_t order_size = 0;
  std::uint32_t depth = 1;
  std::uint32_t top_tag = 0;
  std::uint64_t weight = 1;
  // Which ValuePool has this value, and under what number. 0 after any change.
  mutable std::uint64_t stamp = 0;
};

[[gnu::always_inline]] inline void Value::hold() const {
  if (owns_contents()) ++data_.contents->references;
}

[[gnu::always_inline]] inline void Value::let_go(std::uint64_t head, Data data) {
  if ((head & kCounted) != 0 && --data.contents->references == 0) recycle(data.contents);
}

template <typename Item>
[[gnu::always_inline]] inline Value Value::generate(ValueKind kind, std::uint32_t tag,
                                                    std::size_t count, const Item& item) {
  Value made = with_room(kind, tag, count);
  Contents& contents = *made.data_.contents;
  for (std::size_t i = 0; i < count; ++i) {
    contents.count_in(*new (contents.items() + i) Value(item(i)));
    ++contents.size;
  }
  return made;
}

inline Contents& Value::edit(std::size_t more) {
  if (!owns_contents() || contents().references > 1 || contents().size + more > contents().room) {
    move_to_own_room(more);
  }
  data_.contents->stamp = 0;
  return *data_.contents;
}

inline const std::string& Value::text() const {
  return *data_.contents->text();
}

inline std::span<const Value> Value::items() const {
  return {data_.contents->items(), contents().size};
}

inline std::span<const std::uint32_t> Value::order() const {
  return {data_.contents->order(), contents().order_size};
}

[[gnu::always_inline]] inline std::uint32_t Value::top_tag() const {
  if (kind() == ValueKind::Int) return tag();
  if (is_compound()) return contents().top_tag;
  return kind() == ValueKind::String && tag() != 0 ? UINT32_MAX : 0;
}

[[gnu::always_inline]] inline std::uint64_t Value::weight() const {
  return kind() >= ValueKind::String ? contents().weight : 1;
}

[[gnu::always_inline]] inline std::uint32_t Value::depth() const {
  return is_compound() ? contents().depth : 0;
}

// A total order whose 0 is P's `==`, except that NaN equals NaN. It is the same in every run.
int compare(const Value& left, const Value& right);

// The same, with no call for integers.
inline int compare_inline(const Value& left, const Value& right) {
  if (left.kind() != ValueKind::Int || right.kind() != ValueKind::Int) return compare(left, right);
  return (left.integer() > right.integer() ? 1 : 0) - (left.integer() < right.integer() ? 1 : 0);
}

// Equal, and no program can tell them apart by order of insertion or by permissions either.
bool identical(const Value& left, const Value& right);

}  // namespace plateau::frontend
