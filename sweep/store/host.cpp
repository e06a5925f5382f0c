#include "sweep/store/host.h"

#include <absl/strings/ascii.h>
#include <sys/utsname.h>

#include <filesystem>
#include <fstream>

#include "support/system/resources.h"

namespace plateau::sweep {
namespace {

Host describe_host() {
  utsname system{};
  uname(&system);
  Host host{system.nodename, system.machine, available_cores(), available_memory_bytes()};
  std::ifstream processors("/proc/cpuinfo");
  for (std::string line; std::getline(processors, line);) {
    if (!line.starts_with("model name")) continue;
    host.cpu = std::string(absl::StripAsciiWhitespace(line.substr(line.find(':') + 1)));
    break;
  }
  return host;
}

}  // namespace

const Host& this_host() {
  static const Host host = describe_host();
  return host;
}

std::string this_executable() {
  constexpr const char* kSelf = "/proc/self/exe";
  std::error_code ignored;
  const std::filesystem::path path = std::filesystem::read_symlink(kSelf, ignored);
  return std::filesystem::equivalent(path, kSelf, ignored) ? path.string() : kSelf;
}

}  // namespace plateau::sweep
