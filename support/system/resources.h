// What this process may use and does use, on Linux.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace plateau {

// The unit of --memory.
inline constexpr double kBytesPerGigabyte = 1e9;

struct CgroupLimits {
  std::optional<double> cores;
  std::optional<std::uint64_t> memory_bytes;
};

// The tightest limits of this process's control groups (v1 or v2) and of their ancestors.
// root stands in for "/" when proc/ and the mounts are looked up.
CgroupLimits cgroup_limits(const std::string& root = "");

// Under the affinity mask and the control groups. At least 1.
unsigned available_cores();

// What Slurm has granted on this node, by the variables that it sets in a job. It need not enforce
// either.
std::optional<std::uint64_t> slurm_cores();
std::optional<std::uint64_t> slurm_memory_bytes();

std::uint64_t physical_memory_bytes();

// The least of physical memory, Slurm's grant, the control groups' limit and the limit on address
// space.
std::uint64_t available_memory_bytes();

std::uint64_t resident_bytes();
std::uint64_t peak_resident_bytes();

// Hands freed memory back to the system, so that the resident size tells what is in use.
void release_free_memory();

}  // namespace plateau
