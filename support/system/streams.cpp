#include "support/system/streams.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

namespace plateau {
namespace {

bool reader_has_left() {
  struct stat status{};
  pollfd output{.fd = STDOUT_FILENO};
  return fstat(STDOUT_FILENO, &status) == 0 &&
         (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)) && poll(&output, 1, 0) == 1;
}

}  // namespace

void let_bad_writes_fail() {
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);  // Takes the lowest number.
  }
}

bool output_was_lost() {
  return (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) && !reader_has_left();
}

}  // namespace plateau
