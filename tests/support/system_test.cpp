#include <gmock/gmock.h>

#include <filesystem>

#include "support/system/files.h"
#include "support/system/resources.h"
#include "tests/harness/temp_folder.h"

namespace plateau {
namespace {

using tests::TempFolder;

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

}  // namespace
}  // namespace plateau
