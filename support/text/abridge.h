#pragma once

#include <cstddef>
#include <string>

#include "support/text/encoding.h"

namespace plateau {

// Ends a longer text in "...", between two characters.
inline std::string abridged(const std::string& text, std::size_t most_bytes = 400) {
  if (text.size() <= most_bytes) return text;
  while (most_bytes > 0 && continues_character(text[most_bytes])) --most_bytes;
  return text.substr(0, most_bytes) + "...";
}

}  // namespace plateau
