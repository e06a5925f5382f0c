// A P value in 16 bytes. Strings, tuples and collections are shared and copied on write.
//
// Reference counts are not atomic. What threads share, the constants of the code, they borrow: a
// borrowed value counts no reference and is copied before any change.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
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
  Value(const Value& other);
  Value(Value&& other) noexcept
      : head_(std::exchange(other.head_, 0)), data_(std::exchange(other.data_, {})) {}
  Value& operator=(Value other) noexcept {
    std::swap(head_, other.head_);
    std::swap(data_, other.data_);
    return *this;
  }
  ~Value();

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
  const std::vector<Value>& items() const;

  // The number of values within it, itself included, and how deeply they nest.
  std::uint64_t weight() const;
  std::uint32_t depth() const;

  // The contents, no longer shared. The caller keeps their weight and depth true.
  Contents& edit();

  // Good for as long as this value lives unchanged.
  Value borrow() const { return {kind(), tag(), data_}; }
  bool owns_contents() const { return (head_ & kCounted) != 0; }

 private:
  union Data {
    std::int64_t bits;
    const Identity* machine;
    Contents* contents;
  };

  static constexpr std::uint64_t kKindMask = 0xff;
  static constexpr std::uint64_t kCounted = 0x100;
  static constexpr unsigned kTagShift = 32;

  Value(ValueKind kind, std::uint32_t tag, Data data)
      : head_(static_cast<std::uint64_t>(kind) | std::uint64_t{tag} << kTagShift), data_(data) {}
  static Value with_room(ValueKind kind, std::uint32_t tag, std::size_t items);
  static void recycle(Contents* contents);
  void unshare();

  std::uint64_t head_ = 0;  // One word, so that a copy is two moves.
  Data data_{};
};

struct Contents {
  void count_in(const Value& item) {
    weight += item.weight();
    depth = std::max(depth, item.depth() + 1);
  }

  std::uint32_t references = 1;
  std::uint32_t depth = 1;
  std::uint64_t weight = 1;
  // Which ValuePool has this value, and under what number. 0 after any change.
  mutable std::uint64_t stamp = 0;
  // A set's are sorted. A map's are key, value, key, value, sorted by key.
  std::vector<Value> items;
  // The entries of a set or map in order of insertion. Empty stands for the sorted order.
  std::vector<std::uint32_t> order;
  std::string text;
};

inline Value::Value(const Value& other) : head_(other.head_), data_(other.data_) {
  if (owns_contents()) ++data_.contents->references;
}

inline Value::~Value() {
  if (owns_contents() && --data_.contents->references == 0) recycle(data_.contents);
}

template <typename Item>
Value Value::generate(ValueKind kind, std::uint32_t tag, std::size_t count, const Item& item) {
  Value made = with_room(kind, tag, count);
  Contents& contents = *made.data_.contents;
  for (std::size_t i = 0; i < count; ++i) contents.count_in(contents.items.emplace_back(item(i)));
  return made;
}

inline Contents& Value::edit() {
  if (!owns_contents() || data_.contents->references > 1) unshare();
  data_.contents->stamp = 0;
  return *data_.contents;
}

inline const std::string& Value::text() const {
  return contents().text;
}

inline const std::vector<Value>& Value::items() const {
  return contents().items;
}

inline std::uint64_t Value::weight() const {
  return kind() >= ValueKind::String ? contents().weight : 1;
}

inline std::uint32_t Value::depth() const {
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
