#include <gmock/gmock.h>
#include <unistd.h>

#include "support/text/escape.h"
#include "support/text/numbers.h"
#include "tests/harness/process.h"

namespace plateau {
namespace {

using testing::HasSubstr;

TEST(Text, BytesThatAreNotUtf8AreReplaced) {
  EXPECT_EQ(valid_utf8("é\xFF\xE2\x82"), "é\uFFFD\uFFFD\uFFFD");
}

TEST(Text, MarkupAndControlsAreSpeltOut) {
  EXPECT_EQ(html_escape("<a b='c'>&\"\n\x1b"), "&lt;a b=&#39;c&#39;&gt;&amp;&quot;\n\\x1b");
  EXPECT_EQ(terminal_safe_lines("a\tb\n\r"), "a\tb\n\\x0d");
}

TEST(Text, AQuotedWordSurvivesTheShell) {
  for (const std::string word : {"", "plain", "it's $HOME; `x` \"y\" \\", "M: #a <= 1 && !b"}) {
    EXPECT_EQ(tests::Process({"sh", "-c", "printf %s " + shell_quote(word)}).wait().out, word);
  }
}

TEST(Text, NumbersAreGroupedAndCounted) {
  EXPECT_EQ(counted(1, "state"), "1 state");
  EXPECT_EQ(counted(100'000'000, "state"), "100,000,000 states");
  EXPECT_EQ(format_bytes(1'500'000'000), "1.50 GB");
}

}  // namespace
}  // namespace plateau
