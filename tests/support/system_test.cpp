#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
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

TEST(Files, ALinkToAFileThatIsYetToBeWrittenIsFollowedToo) {
  const TempFolder folder;
  ASSERT_EQ(symlink("real", folder.path("link").c_str()), 0);
  write_file_atomically(folder.path("link"), "new");
  EXPECT_EQ(folder.read("real"), "new");
  EXPECT_TRUE(std::filesystem::is_symlink(folder.path("link")));
}

TEST(Files, PiecesOfAnySizeAreWrittenInOrder) {
  const TempFolder folder;
  const TextSource pieces = [](const TextSink& out) {
    for (std::size_t i = 0; i < 19; ++i) out(std::string(1U << i, static_cast<char>('a' + i)));
    out("end");
  };
  write_file_atomically(folder.path("file"), pieces);
  EXPECT_TRUE(folder.read("file") == whole_text(pieces));
  EXPECT_THROW(write_file_atomically("/dev/full", pieces), FileError);
}

TEST(Files, AReplacedFileKeepsItsPermissions) {
  const TempFolder folder;
  const std::string path = folder.write("file", "old");
  for (const auto mode : {std::filesystem::perms(0600), std::filesystem::perms(0775)}) {
    std::filesystem::permissions(path, mode);
    write_file_atomically(path, "new");
    EXPECT_EQ(std::filesystem::status(path).permissions(), mode);
  }
}

TEST(Files, AFailedWriteLeavesNothingBehind) {
  const TempFolder folder;
  folder.write("taken/file", "");
  EXPECT_THROW(write_file_atomically(folder.path("taken"), "new"), FileError);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(Files, AWriterThatIsKilledLeavesNothingBehind) {
  const TempFolder folder;
  const int unnamed = open(folder.path().c_str(), O_WRONLY | O_TMPFILE, 0600);
  if (unnamed < 0) GTEST_SKIP() << "this file system has no unnamed files";
  close(unnamed);
  const std::string path = folder.write("file", "old");
  const pid_t writer = fork();
  if (writer == 0) {
    const rlimit one_byte{1, 1};
    setrlimit(RLIMIT_FSIZE, &one_byte);
    std::signal(SIGXFSZ, [](int) { _exit(0); });
    write_file_atomically(path, "new");
    _exit(1);
  }
  waitpid(writer, nullptr, 0);
  EXPECT_EQ(folder.read("file"), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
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
