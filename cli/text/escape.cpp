#include "cli/text/escape.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <cstdint>

namespace plateau::cli {
namespace {

struct Character {
  std::uint32_t code = 0;
  std::string_view bytes;  // Its valid encoding.
  std::size_t consumed = 1;
};

Character first_character(std::string_view text) {
  constexpr Character kReplacement{0xFFFD, "\xEF\xBF\xBD", 1};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, text.substr(0, 1), 1};
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return kReplacement;
  std::uint32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return kReplacement;
    code = code << 6 | (byte & 0x3F);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (overlong || surrogate || code > 0x10FFFF) return kReplacement;
  return {code, text.substr(0, length), length};
}

bool steers_display(std::uint32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

std::string spelt_out(std::uint32_t code) {
  if (code == '\n') return "\\n";
  if (code == '\r') return "\\r";
  if (code == '\t') return "\\t";
  return code < 0x80 ? absl::StrFormat("\\x%02x", code) : absl::StrFormat("\\u%04x", code);
}

template <typename Predicate>
std::string spell_out_if(std::string_view text, Predicate unwanted) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const Character character = first_character(text);
    if (unwanted(character.code)) {
      result += spelt_out(character.code);
    } else {
      result += character.bytes;
    }
    text.remove_prefix(character.consumed);
  }
  return result;
}

}  // namespace

std::string valid_utf8(std::string_view text) {
  return spell_out_if(text, [](std::uint32_t) { return false; });
}

std::string terminal_safe(std::string_view text) {
  return spell_out_if(text, steers_display);
}

std::string terminal_safe_lines(std::string_view text) {
  return spell_out_if(text, [](std::uint32_t code) {
    return code != '\n' && code != '\t' && steers_display(code);
  });
}

std::string html_escape(std::string_view text) {
  return absl::StrReplaceAll(
      terminal_safe_lines(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string shell_quote(std::string_view word) {
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) || std::string_view("_-./:,+@").find(c) != std::string_view::npos;
  };
  std::string text(word);
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return text;
  return "'" + absl::StrReplaceAll(text, {{"'", "'\\''"}}) + "'";
}

}  // namespace plateau::cli
