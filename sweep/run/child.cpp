#include "sweep/run/child.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <utility>

#include "sweep/messages/error.h"
#include "sweep/run/suspension.h"

namespace plateau::sweep {
namespace {

constexpr std::size_t kPipeChunkBytes = 1 << 16;

[[noreturn]] void become(char* const* words, pid_t parent, int out, int err) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(Child::kCannotRun);  // It died before that took effect.
  dup2(out, STDOUT_FILENO);
  dup2(err, STDERR_FILENO);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  execvp(words[0], words);
  dprintf(STDERR_FILENO, "cannot run %s: %s\n", words[0], std::strerror(errno));
  _exit(Child::kCannotRun);
}

}  // namespace

Child::Child(std::vector<std::string> command) {
  std::vector<char*> words(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();
  std::array<int, 2> out = {-1, -1};
  std::array<int, 2> err = {-1, -1};
  const pid_t parent = getpid();
  if (pipe2(out.data(), O_CLOEXEC) == 0 && pipe2(err.data(), O_CLOEXEC) == 0) process_ = fork();
  if (process_ == 0) become(words.data(), parent, out[1], err[1]);
  const int cause = errno;
  close(out[1]);
  close(err[1]);
  pipes_ = {out[0], err[0]};
  if (process_ > 0) return;
  for (const int pipe : pipes_) close(pipe);
  throw SweepError(std::string("cannot start a process: ") + std::strerror(cause));
}

Child::~Child() {
  if (process_ > 0) {
    kill();
    collect();
  }
  for (const int pipe : pipes_) {
    if (pipe >= 0) close(pipe);
  }
}

void Child::read_output(const std::vector<Child*>& children) {
  constexpr int kMomentMilliseconds = 100;
  std::vector<pollfd> polled;
  for (const Child* child : children) {
    for (const int pipe : child->pipes_) polled.push_back({pipe, POLLIN, 0});
  }
  const Stopwatch waited;
  const int ready = poll(polled.data(), polled.size(), kMomentMilliseconds);
  note_overslept(waited.seconds() - kMomentMilliseconds / 1000.0);
  if (ready <= 0) return;
  for (std::size_t i = 0; i < polled.size(); ++i) {
    if (polled[i].revents != 0) children[i / 2]->read_pipe(i % 2);
  }
}

void Child::read_pipe(std::size_t stream) {
  std::array<char, kPipeChunkBytes> buffer;
  const ssize_t size = read(pipes_[stream], buffer.data(), buffer.size());
  if (size > 0) {
    output_[stream].append(buffer.data(), size);
  } else if (size == 0 || errno != EINTR) {
    close(std::exchange(pipes_[stream], -1));
  }
  std::string& err = output_[1];
  if (err.size() > kPipeChunkBytes) err.erase(0, err.size() - kPipeChunkBytes);
}

bool Child::stopped() const {
  siginfo_t change{};
  return waitid(P_PID, process_, &change, WSTOPPED | WNOHANG | WNOWAIT) == 0 && change.si_pid != 0;
}

void Child::kill() const {
  if (process_ > 0) ::kill(process_, SIGKILL);
}

ChildExit Child::collect() {
  int status = 0;
  rusage usage{};
  while (wait4(process_, &status, 0, &usage) < 0 && errno == EINTR) {
  }
  process_ = -1;
  return {.code = WIFEXITED(status) ? WEXITSTATUS(status) : 0,
          .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
          .out = std::move(output_[0]),
          .err = std::move(output_[1]),
          .seconds = seconds(),
          .peak_memory_bytes = static_cast<std::uint64_t>(usage.ru_maxrss) * 1024};
}

}  // namespace plateau::sweep
