// A P value in 16 bytes. Strings, tuples and collections are shared and copied on write.
//
// Reference counts are not atomic. What threads share, the constants of the code, they borrow: a
// borrowed value counts no reference and is copied before any change.
#pragma once

#include <bit>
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
      : kind_(std::exchange(other.kind_, ValueKind::Null)),
        counted_(std::exchange(other.counted_, false)),
        tag_(std::exchange(other.tag_, 0)),
        data_(std::exchange(other.data_, {})) {}
  Value& operator=(Value other) noexcept {
    std::swap(kind_, other.kind_);
    std::swap(counted_, other.counted_);
    std::swap(tag_, other.tag_);
    std::swap(data_, other.data_);
    return *this;
  }
  ~Value() {
    if (counted_) release();
  }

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

  ValueKind kind() const { return kind_; }
  bool is_null() const { return kind_ == ValueKind::Null; }
  bool is_compound() const { return kind_ >= ValueKind::Tuple; }

  // Int: its enum's index plus one, or 0. Tuple: an index into Code::field_names. Machine: an index
  // into Code::event_sets, of what may be sent through this reference. Misfit: a
  // MisfitKind. Only a tuple's and a misfit's are compared.
  std::uint32_t tag() const { return tag_; }

  // Also on a string, and past the enums on an int, a tag can be a mark: see condense/marks.h.
  Value tagged(std::uint32_t mark) && {
    tag_ = mark;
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
  Value borrow() const { return {kind_, tag_, data_}; }

 private:
  union Data {
    std::int64_t bits;
    const Identity* machine;
    Contents* contents;
  };

  Value(ValueKind kind, std::uint32_t tag, Data data) : kind_(kind), tag_(tag), data_(data) {}
  static Value own(ValueKind kind, std::uint32_t tag, Contents contents);
  void release();

  ValueKind kind_ = ValueKind::Null;
  bool counted_ = false;
  std::uint32_t tag_ = 0;
  Data data_{};
};

struct Contents {
  std::uint32_t references = 1;
  std::uint32_t depth = 1;
  std::uint64_t weight = 1;
  // A set's are sorted. A map's are key, value, key, value, sorted by key.
  std::vector<Value> items;
  // The entries of a set or map in order of insertion. Empty stands for the sorted order.
  std::vector<std::uint32_t> order;
  std::string text;
};

inline Value::Value(const Value& other)
    : kind_(other.kind_), counted_(other.counted_), tag_(other.tag_), data_(other.data_) {
  if (counted_) ++data_.contents->references;
}

inline const std::string& Value::text() const {
  return contents().text;
}

inline const std::vector<Value>& Value::items() const {
  return contents().items;
}

inline std::uint64_t Value::weight() const {
  return kind_ >= ValueKind::String ? contents().weight : 1;
}

inline std::uint32_t Value::depth() const {
  return is_compound() ? contents().depth : 0;
}

// A total order whose 0 is P's `==`, except that NaN equals NaN. It is the same in every run.
int compare(const Value& left, const Value& right);

// Equal, and no program can tell them apart by order of insertion or by permissions either.
bool identical(const Value& left, const Value& right);

}  // namespace plateau::frontend
