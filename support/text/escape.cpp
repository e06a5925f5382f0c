#include "support/text/escape.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <algorithm>

#include "support/text/encoding.h"

namespace plateau {
namespace {

bool drives_terminal(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0x061C || code == 0x200E ||
         code == 0x200F || (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

std::string escape_of(char32_t code) {
  std::string escape = code > 0xFF ? "\\u" : "\\x";
  for (int shift = code > 0xFF ? 12 : 4; shift >= 0; shift -= 4) {
    escape += "0123456789abcdef"[code >> shift & 0xFU];
  }
  return escape;
}

}  // namespace

std::string valid_utf8(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto character = first_character(text).value_or(Character{0xFFFD, 1});
    append_utf8(result, character.code);
    text.remove_prefix(character.bytes);
  }
  return result;
}

std::string terminal_safe(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto character = first_character(text);
    if (!character) {
      result += escape_of(static_cast<unsigned char>(text[0]));
    } else if (drives_terminal(character->code)) {
      result += escape_of(character->code);
    } else {
      result += text.substr(0, character->bytes);
    }
    text.remove_prefix(character ? character->bytes : 1);
  }
  return result;
}

std::string terminal_safe_lines(std::string_view text) {
  std::string result;
  for (std::size_t end = 0; (end = text.find_first_of("\n\t")) != std::string_view::npos;) {
    result += terminal_safe(text.substr(0, end)) + text[end];
    text.remove_prefix(end + 1);
  }
  return result + terminal_safe(text);
}

std::string html_escape(std::string_view text) {
  return absl::StrReplaceAll(
      terminal_safe_lines(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string percent_encoded(std::string_view text, std::string_view kept) {
  const std::string marks = "-._~" + std::string(kept);
  std::string result;
  for (const char byte : text) {
    const bool is_kept = absl::ascii_isalnum(byte) || marks.find(byte) != std::string::npos;
    result += is_kept ? std::string(1, byte)
                      : absl::StrFormat("%%%02X", static_cast<unsigned char>(byte));
  }
  return result;
}

std::string shell_quote(std::string_view word) {
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) || std::string_view("_-./:,+@").find(c) != std::string_view::npos;
  };
  std::string text(word);
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return text;
  return "'" + absl::StrReplaceAll(text, {{"'", "'\\''"}}) + "'";
}

}  // namespace plateau
