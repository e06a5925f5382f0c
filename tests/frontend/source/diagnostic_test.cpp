#include <gtest/gtest.h>

#include <string>

#include "frontend/source/diagnostic.h"
#include "support/text/encoding.h"
#include "support/text/escape.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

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
  EXPECT_EQ(terminal_safe(reversed), "\\u202e");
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
