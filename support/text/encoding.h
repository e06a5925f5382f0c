// From the bytes that people save to UTF-8.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace plateau {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;
};

// The character that the text starts with, or nothing if it does not start with valid UTF-8.
std::optional<Character> first_character(std::string_view text);

// A code that is no character is appended as U+FFFD.
void append_utf8(std::string& text, char32_t code);

constexpr bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

// UTF-8 with lines that end in \n, from UTF-8, UTF-16 or UTF-32 with any line ends. Bytes that are
// not UTF-8 are read as Windows-1252, which keeps different strings different in any code page.
std::string decode_text(std::string_view bytes);

}  // namespace plateau
