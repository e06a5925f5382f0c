// A stack of values. Its room is kept null, so that it grows by a frame in constant time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "frontend/value/value.h"

namespace plateau::frontend {

class Slots {
 public:
  Slots() = default;
  explicit Slots(std::span<const Value> values)
      : room_(values.begin(), values.end()), size_(values.size()) {}
  Slots(const Slots& other) : Slots(std::span(other.data(), other.size())) {}
  Slots(Slots&& other) noexcept
      : room_(std::move(other.room_)), size_(std::exchange(other.size_, 0)) {}
  Slots& operator=(const Slots& other) {
    resize(other.size());
    const Value* from = other.data();
    for (Value& value : *this) value = *from++;
    return *this;
  }
  Slots& operator=(Slots&& other) noexcept {
    room_ = std::move(other.room_);
    size_ = std::exchange(other.size_, 0);
    return *this;
  }

  std::size_t size() const { return size_; }
  Value* data() { return room_.data(); }
  const Value* data() const { return room_.data(); }
  Value* begin() { return data(); }
  const Value* begin() const { return data(); }
  Value* end() { return data() + size_; }
  const Value* end() const { return data() + size_; }
  Value& operator[](std::size_t slot) { return room_[slot]; }
  const Value& operator[](std::size_t slot) const { return room_[slot]; }

  // The new ones are null.
  [[gnu::always_inline]] void add(std::size_t count) {
    if (size_ + count > room_.size()) [[unlikely]] {
      room_.resize(size_ + count);
    }
    size_ += count;
  }
  [[gnu::always_inline]] void keep(std::size_t count) {
    for (Value& value : std::span(data() + count, end())) value = {};
    size_ = count;
  }
  void resize(std::size_t count) { count < size_ ? keep(count) : add(count - size_); }
  void erase(std::size_t first, std::size_t last) {
    if (first != last)
      keep(static_cast<std::size_t>(std::move(data() + last, end(), data() + first) - data()));
  }

 private:
  std::vector<Value> room_;
  std::size_t size_ = 0;
};

}  // namespace plateau::frontend
