#include "tests/harness/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>

namespace plateau::tests {
namespace {

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> environment_with(const std::vector<std::string>& settings) {
  std::vector<std::string> environment;
  for (char** entry = environ; *entry != nullptr; ++entry) environment.emplace_back(*entry);
  for (const std::string& setting : settings) {
    const std::string name = setting.substr(0, setting.find('=') + 1);
    std::erase_if(environment, [&](const std::string& entry) { return entry.starts_with(name); });
    environment.push_back(setting);
  }
  return environment;
}

}  // namespace

Process::Process(const std::vector<std::string>& command, const Launch& launch) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 1, streams_.write("out", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 2, streams_.write("err", "").c_str(), O_WRONLY, 0);
  if (!launch.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, launch.folder.c_str());

  // A shell ignores SIGINT in background jobs, and their children would inherit that.
  sigset_t all_signals;
  sigfillset(&all_signals);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &all_signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

  std::vector<std::string> words = command;
  std::vector<std::string> environment = environment_with(launch.environment);
  const int failure = posix_spawnp(&id_, words.at(0).c_str(), &actions, &attributes,
                                   pointers_to(words).data(), pointers_to(environment).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::system_error(failure, std::generic_category(), command[0]);
}

Process::~Process() {
  signal_group(SIGKILL);
  if (!finished_) waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (!finished_) kill(id_, number);
}

void Process::signal_group(int number) const {
  kill(-id_, number);
}

bool Process::running() const {
  siginfo_t ended{};
  return !finished_ && waitid(P_PID, id_, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 &&
         ended.si_pid == 0;
}

Finished Process::wait() {
  if (finished_) return *finished_;
  int status = 0;
  rusage usage{};
  while (wait4(id_, &status, 0, &usage) < 0) {
    if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "wait4");
  }
  finished_ = {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out_so_far(),
               err_so_far(), static_cast<std::uint64_t>(usage.ru_maxrss) * 1024};
  return *finished_;
}

std::string plateau_binary() {
  return PLATEAU_BINARY;
}

std::vector<std::string> plateau_command(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), plateau_binary());
  return arguments;
}

Finished run_plateau(const std::vector<std::string>& arguments, const Launch& launch) {
  return Process(plateau_command(arguments), launch).wait();
}

std::optional<std::string> find_on_path(const std::string& program) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "" : path);
  for (std::string candidate; std::getline(folders, candidate, ':');) {
    candidate += "/" + program;
    if (access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  return std::nullopt;
}

bool eventually(const std::function<bool()>& condition) {
  for (int attempt = 0; attempt < 24'000; ++attempt) {
    if (condition()) return true;
    usleep(5000);
  }
  return false;
}

}  // namespace plateau::tests
