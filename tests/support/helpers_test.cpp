#include <gmock/gmock.h>
#include <unistd.h>

#include "cli/page/plot.h"
#include "cli/system/files.h"
#include "cli/system/resources.h"
#include "cli/text/escape.h"
#include "cli/text/numbers.h"
#include "tests/support/process.h"

namespace plateau::cli {
namespace {

using testing::HasSubstr;
using tests::TempFolder;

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

TEST(Files, WritingThroughALinkKeepsTheLink) {
  const TempFolder folder;
  ASSERT_EQ(symlink(folder.write("real", "old").c_str(), folder.path("link").c_str()), 0);
  write_file_atomically(folder.path("link"), "new");
  EXPECT_EQ(folder.read("real"), "new");
  EXPECT_TRUE(is_same_file(folder.path("link"), folder.path("real")));
}

TEST(Files, AnEndlessFileIsRefused) {
  EXPECT_THROW(read_file("/dev/zero", 1'000'000), FileError);
}

TEST(Cgroups, TheTightestAncestorDecidesInVersion2) {
  const TempFolder root;
  root.write("proc/self/mountinfo", "30 20 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw\n");
  root.write("proc/self/cgroup", "0::/jobs/one\n");
  root.write("cg/jobs/memory.max", "4000\n");
  root.write("cg/jobs/cpu.max", "max 100000\n");
  root.write("cg/jobs/one/memory.max", "max\n");
  root.write("cg/jobs/one/cpu.max", "150000 100000\n");
  EXPECT_EQ(cgroup_limits(root.path()).memory_bytes, 4000);
  EXPECT_EQ(cgroup_limits(root.path()).cores, 1.5);
}

TEST(Cgroups, AContainerSeesItsOwnGroupAtTheMountPointInVersion1) {
  const TempFolder root;
  root.write("proc/self/mountinfo",
             "31 20 0:27 /box /cg/memory ro - cgroup cgroup rw,memory\n"
             "32 20 0:28 /box /cg/cpu ro - cgroup cgroup rw,cpu,cpuacct\n");
  root.write("proc/self/cgroup", "5:memory:/box/inner\n4:cpu,cpuacct:/box\n");
  root.write("cg/memory/memory.limit_in_bytes", "9000\n");
  root.write("cg/memory/inner/memory.limit_in_bytes", "7000\n");
  root.write("cg/cpu/cpu.cfs_quota_us", "-1\n");
  root.write("cg/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cgroup_limits(root.path()).memory_bytes, 7000);
  EXPECT_EQ(cgroup_limits(root.path()).cores, std::nullopt);
}

TEST(Plots, ALogarithmicAxisLeavesOutZeroAndLabelsStayText) {
  const std::string svg = render_plot({{"x"}, {"y", true}, {{"<s>", {{1, 0}, {2, 100}}}}});
  EXPECT_THAT(svg, HasSubstr("&lt;s&gt;: 2, 100"));
  EXPECT_THAT(svg, testing::Not(testing::AnyOf(HasSubstr("nan"), HasSubstr(": 1, 0"))));
  EXPECT_EQ(render_plot({{"x"}, {"y", true}, {{"none", {{1, 0}}}}}), "");
}

}  // namespace
}  // namespace plateau::cli
