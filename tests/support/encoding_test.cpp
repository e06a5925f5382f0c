#include "support/text/encoding.h"

#include <gtest/gtest.h>

#include <string>
#include <string_view>

namespace plateau {
namespace {

template <typename Unit>
std::string bytes_of(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - i : i));
    }
  }
  return bytes;
}

TEST(Encoding, EveryUnicodeFormGivesTheSameText) {
  const std::string clean = "event e; // é世😀\nevent f;\n";
  const std::u16string_view narrow = u"\uFEFFevent e; // é世😀\r\nevent f;\r\n";
  const std::u32string_view wide = U"\uFEFFevent e; // é世😀\r\nevent f;\r\n";
  EXPECT_EQ(decode_text(clean), clean);
  EXPECT_EQ(decode_text("\uFEFF" + clean), clean);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decode_text(bytes_of(narrow, big_endian)), clean);
    EXPECT_EQ(decode_text(bytes_of(narrow.substr(1), big_endian)), clean);
    EXPECT_EQ(decode_text(bytes_of(wide, big_endian)), clean);
  }
}

TEST(Encoding, AllLineEndsBecomeNewlines) {
  EXPECT_EQ(decode_text("a\r\nb\rc\n\r\nd\x1A"), "a\nb\nc\n\nd");
}

TEST(Encoding, BytesThatAreNotUtf8AreReadAsWindows1252) {
  EXPECT_EQ(decode_text("\xE9 \x80 \x93q\x94 é"), "é € “q” é");
  EXPECT_EQ(decode_text("\xC0\xAF"), "À¯");  // An overlong '/'.
}

}  // namespace
}  // namespace plateau
