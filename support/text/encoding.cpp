#include "support/text/encoding.h"

#include <algorithm>
#include <array>

namespace plateau {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kReplacement = 0xFFFD;

bool is_scalar(char32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

struct Units {
  std::size_t width = 1;
  bool big_endian = false;
};

// Without a byte order mark, wide text shows by the zero bytes of its ASCII characters.
Units guess_units(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  if (bytes.find('\0') == std::string_view::npos) return {};
  std::array<std::size_t, 2> ascii_at{};
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    if ((bytes[i] == 0) != (bytes[i + 1] == 0)) ++ascii_at[bytes[i] == 0 ? 1 : 0];
  }
  if (std::max(ascii_at[0], ascii_at[1]) * 16 <= bytes.size()) return {};
  return {2, ascii_at[1] > ascii_at[0]};
}

std::string from_wide(std::string_view bytes, Units units) {
  const auto unit_at = [&](std::size_t at) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < units.width && at + units.width <= bytes.size(); ++i) {
      const std::size_t place = units.big_endian ? i : units.width - 1 - i;
      unit = unit << 8U | static_cast<unsigned char>(bytes[at + place]);
    }
    return unit;
  };
  std::string text;
  for (std::size_t at = 0; at + units.width <= bytes.size(); at += units.width) {
    char32_t code = unit_at(at);
    const char32_t next = unit_at(at + units.width);
    if (code >> 10U == 0xD800 >> 10U && next >> 10U == 0xDC00 >> 10U) {
      code = 0x10000 + ((code & 0x3FFU) << 10U | (next & 0x3FFU));
      at += units.width;
    }
    append_utf8(text, code);
  }
  return text;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u16string_view kFrom80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(kFrom80.size() == 0x20);
  return byte < 0xA0 ? kFrom80[byte - 0x80] : byte;
}

std::string from_narrow(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto ascii = static_cast<std::size_t>(
        std::ranges::find_if(bytes, [](char byte) { return (byte & 0x80) != 0; }) - bytes.begin());
    text += bytes.substr(0, ascii);
    bytes.remove_prefix(ascii);
    if (bytes.empty()) break;
    const auto character = first_character(bytes);
    append_utf8(text, character ? character->code
                                : from_windows_1252(static_cast<unsigned char>(bytes[0])));
    bytes.remove_prefix(character ? character->bytes : 1);
  }
  return text;
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t end = 0; (end = text.find('\r')) != std::string_view::npos;) {
    plain += text.substr(0, end);
    text.remove_prefix(end + 1);
    if (!text.starts_with('\n')) plain += '\n';
  }
  plain += text;
  return plain;
}

}  // namespace

std::optional<Character> first_character(std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return Character{lead, 1};
  if (lead < 0xC0 || lead > 0xF4) return std::nullopt;
  const std::size_t bytes = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (text.size() < bytes) return std::nullopt;
  char32_t code = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if (!continues_character(byte)) return std::nullopt;
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
  if (code < kLeast[bytes] || !is_scalar(code)) return std::nullopt;
  return Character{code, bytes};
}

void append_utf8(std::string& text, char32_t code) {
  if (!is_scalar(code)) code = kReplacement;
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  unsigned following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80U >> following | code >> (6 * following));
  while (following-- > 0) text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

std::string decode_text(std::string_view bytes) {
  const Units units = guess_units(bytes);
  const std::string decoded = units.width == 1 ? from_narrow(bytes) : from_wide(bytes, units);
  std::string_view text = decoded;
  while (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  while (text.ends_with('\x1A') || text.ends_with('\0')) text.remove_suffix(1);  // DOS padding.
  return with_plain_line_ends(text);
}

}  // namespace plateau
