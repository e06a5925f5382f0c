// Some rows of a batch, in storage that has room for all and one more.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "engine/store/unpacked_keys.h"

namespace plateau::engine {

class Rows {
 public:
  explicit Rows(Row* storage) : begin_(storage), end_(storage) {}
  Rows(Row* begin, Row* end) : begin_(begin), end_(end) {}

  Row* begin() const { return begin_; }
  Row* end() const { return end_; }
  std::size_t size() const { return end_ - begin_; }
  bool empty() const { return begin_ == end_; }
  void add(Row row) { *end_++ = row; }

  // These two do not branch: the pattern is different in every batch.
  void add_if(bool wanted, Row row) {
    *end_ = row;
    end_ += wanted;
  }

  template <class Predicate>
  void keep_if(Predicate&& wanted) {
    Rows kept(begin_);
    for (const Row row : *this) kept.add_if(wanted(row), row);
    end_ = kept.end_;
  }

 private:
  Row* begin_;
  Row* end_;
};

// By row: 0 or 1.
using Flags = std::array<std::uint8_t, kMaxRows>;

// The rows below `count` whose flag is 1. May clear later flags. Writes whole groups of eight rows.
Rows rows_with(Flags& flags, std::size_t count, Row* storage);

}  // namespace plateau::engine
