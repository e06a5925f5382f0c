#include "support/system/resources.h"

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <fcntl.h>
#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <thread>
#include <vector>

namespace plateau {
namespace {

using Words = std::vector<std::string>;

Words lines_of_file(const std::string& path) {
  Words lines;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

// Nothing for a missing file, and for "max" and -1, which both mean no limit.
std::optional<std::uint64_t> number_in_file(const std::string& path, std::size_t index = 0) {
  std::ifstream file(path);
  std::string word;
  for (std::size_t i = 0; i <= index; ++i) {
    if (!(file >> word)) return std::nullopt;
  }
  std::uint64_t number = 0;
  return absl::SimpleAtoi(word, &number) ? std::optional(number) : std::nullopt;
}

template <typename Number>
void tighten(std::optional<Number>& limit, std::optional<Number> other) {
  if (other && (!limit || *other < *limit)) limit = other;
}

std::optional<double> cores_of_quota(std::optional<std::uint64_t> quota,
                                     std::optional<std::uint64_t> period) {
  if (!quota || !period || *period == 0) return std::nullopt;
  return static_cast<double>(*quota) / static_cast<double>(*period);
}

// The one hierarchy of version 2 has no controller's name.
void read_group(const std::string& folder, const Words& controllers, CgroupLimits& limits) {
  const auto has = [&](const char* name) { return std::ranges::count(controllers, name) != 0; };
  if (has("")) {
    tighten(limits.memory_bytes, number_in_file(folder + "/memory.max"));
    tighten(limits.memory_bytes, number_in_file(folder + "/memory.high"));
    tighten(limits.cores, cores_of_quota(number_in_file(folder + "/cpu.max", 0),
                                         number_in_file(folder + "/cpu.max", 1)));
  }
  if (has("memory"))
    tighten(limits.memory_bytes, number_in_file(folder + "/memory.limit_in_bytes"));
  if (has("cpu")) {
    tighten(limits.cores, cores_of_quota(number_in_file(folder + "/cpu.cfs_quota_us"),
                                         number_in_file(folder + "/cpu.cfs_period_us")));
  }
}

struct CgroupMount {
  std::string group;  // The group that appears at the mount point.
  std::string point;
  Words controllers;  // For v2, one empty name, as in /proc/self/cgroup.
};

// A line reads: id parent device group point options... - type source options
std::vector<CgroupMount> cgroup_mounts(const std::string& root) {
  std::vector<CgroupMount> mounts;
  for (const std::string& line : lines_of_file(root + "/proc/self/mountinfo")) {
    const Words words = absl::StrSplit(line, ' ');
    if (words.size() < 10) continue;
    const std::string& type = words[words.size() - 3];
    if (type == "cgroup2") mounts.push_back({words[3], root + words[4], {""}});
    if (type == "cgroup") {
      mounts.push_back({words[3], root + words[4], absl::StrSplit(words.back(), ',')});
    }
  }
  return mounts;
}

void read_ancestry(const CgroupMount& mount, std::string group, CgroupLimits& limits) {
  if (mount.group != "/") {
    group = absl::StartsWith(group, mount.group) ? group.substr(mount.group.size()) : "";
  }
  for (; absl::StartsWith(group, "/"); group.resize(group.rfind('/'))) {
    read_group(mount.point + group, mount.controllers, limits);
  }
  read_group(mount.point, mount.controllers, limits);
}

// Nothing for 0, by which Slurm means all that the node has.
std::optional<std::uint64_t> count_in_environment(const char* name) {
  const char* text = std::getenv(name);
  std::uint32_t count = 0;
  if (text == nullptr || !absl::SimpleAtoi(text, &count) || count == 0) return std::nullopt;
  return count;
}

std::uint64_t bytes_of_pages(std::uint64_t pages) {
  return pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace

CgroupLimits cgroup_limits(const std::string& root) {
  CgroupLimits limits;
  const std::vector<CgroupMount> mounts = cgroup_mounts(root);
  for (const std::string& line : lines_of_file(root + "/proc/self/cgroup")) {
    const Words fields = absl::StrSplit(line, absl::MaxSplits(':', 2));  // id:controllers:group
    if (fields.size() != 3) continue;
    const std::string controller = fields[1].substr(0, fields[1].find(','));
    for (const CgroupMount& mount : mounts) {
      if (std::count(mount.controllers.begin(), mount.controllers.end(), controller) > 0) {
        read_ancestry(mount, fields[2], limits);
      }
    }
  }
  return limits;
}

unsigned available_cores() {
  cpu_set_t mask;
  double cores = std::thread::hardware_concurrency();
  if (sched_getaffinity(0, sizeof mask, &mask) == 0) cores = CPU_COUNT(&mask);
  if (const auto quota = cgroup_limits().cores) cores = std::min(cores, std::ceil(*quota));
  return std::max(1U, static_cast<unsigned>(cores));
}

std::optional<std::uint64_t> slurm_cores() {
  const std::optional<std::uint64_t> on_node = count_in_environment("SLURM_CPUS_ON_NODE");
  return on_node ? on_node : count_in_environment("SLURM_CPUS_PER_TASK");
}

std::optional<std::uint64_t> slurm_memory_bytes() {
  std::optional<std::uint64_t> mebibytes = count_in_environment("SLURM_MEM_PER_NODE");
  if (const auto per_core = count_in_environment("SLURM_MEM_PER_CPU")) {
    tighten<std::uint64_t>(mebibytes, *per_core * slurm_cores().value_or(1));
  }
  return mebibytes ? std::optional(*mebibytes << 20) : std::nullopt;
}

std::uint64_t physical_memory_bytes() {
  return bytes_of_pages(sysconf(_SC_PHYS_PAGES));
}

std::uint64_t available_memory_bytes() {
  std::optional<std::uint64_t> bytes = physical_memory_bytes();
  tighten(bytes, slurm_memory_bytes());
  tighten(bytes, cgroup_limits().memory_bytes);
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
    tighten<std::uint64_t>(bytes, address_space.rlim_cur);
  }
  return *bytes;
}

// Allocates nothing, so that a thread which only watches memory needs no heap of its own.
std::uint64_t resident_bytes() {
  std::array<char, 128> text{};
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  const bool was_read = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  const char* const second = std::strchr(text.data(), ' ');
  return was_read && second != nullptr ? bytes_of_pages(std::strtoull(second, nullptr, 10)) : 0;
}

// Not getrusage, whose peak includes that of the process this one was forked from.
std::uint64_t peak_resident_bytes() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kilobytes) return kilobytes * 1024;
  }
  return resident_bytes();
}

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace plateau
