// Keeps byte strings for good. Those of one cursor lie one after another, on huge pages once there
// are many, so that reading them in order seldom misses a cache. Safe for many threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "support/containers/page_arena.h"

namespace plateau {

class StringArena {
 public:
  // A place to write at, for one thread at a time.
  struct Cursor {
    char* next = nullptr;
    std::size_t room = 0;
    std::size_t taken = 0;
  };

  const char* store(std::string_view bytes, Cursor& cursor);

  static std::string_view read(const char* stored) {
    const auto first = static_cast<unsigned char>(*stored++);
    if (first != kLong) return {stored, first};
    std::uint32_t length = 0;
    std::memcpy(&length, stored, sizeof length);
    return {stored + sizeof length, length};
  }

 private:
  // A string's first byte is its length, or this and then the length.
  static constexpr unsigned char kLong = 255;

  PageArena blocks_;
};

}  // namespace plateau
