#include <gtest/gtest.h>

#include <string>
#include <string_view>

#include "frontend/source/diagnostic.h"
#include "frontend/source/encoding.h"
#include "frontend/source/wording.h"

namespace plateau::frontend {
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

TEST(Diagnostics, ShowThePlaceTheLineAndACaret) {
  EXPECT_EQ(render({Severity::Error, "a.p", 3, 6, "no", "\té = 世;"}),
            "a.p:3:6: error: no\n      é = 世;\n          ^\n");
  EXPECT_EQ(render({Severity::Warning, "a.p", 0, 0, "odd", ""}), "a.p: warning: odd\n");
  EXPECT_EQ(render({.message = "no"}), "error: no\n");
}

TEST(Diagnostics, CannotDriveATerminal) {
  EXPECT_EQ(render({Severity::Error, "\x1B[2J", 1, 2, "a\nb\xFF", "\ax\u009B"}),
            "\\x1b[2J:1:2: error: a\\x0ab\\xff\n  \\x07x\\x9b\n      ^\n");
  std::string reversed;
  append_utf8(reversed, 0x202E);
  EXPECT_EQ(printable(reversed), "\\u202e");
}

TEST(Diagnostics, ShowOnlyThePartOfALongLineNearTheCaret) {
  const std::string line = std::string(999, 'a') + "!" + std::string(999, 'b');
  EXPECT_EQ(render({Severity::Error, "a.p", 1, 1000, "no", line}),
            "a.p:1:1000: error: no\n  ..." + std::string(50, 'a') + "!" + std::string(99, 'b') +
                "...\n" + std::string(55, ' ') + "^\n");
}

TEST(Suggestions, AreMadeOnlyForNearMisses) {
  EXPECT_EQ(did_you_mean("recieve", {"remove", "receive"}), "; did you mean 'receive'?");
  EXPECT_EQ(did_you_mean("x", {"y", "X"}), "; did you mean 'X'?");
  EXPECT_EQ(did_you_mean("x", {"y"}), "");
  EXPECT_EQ(did_you_mean("client", {"server"}), "");
}

}  // namespace
}  // namespace plateau::frontend
