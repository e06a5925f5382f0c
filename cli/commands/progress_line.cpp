#include "cli/commands/progress_line.h"

#include <absl/strings/str_cat.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <utility>

#include "support/system/resources.h"
#include "support/text/escape.h"
#include "support/text/numbers.h"

namespace plateau::cli {
namespace {

constexpr const char* kEraseLine = "\r\x1b[K";

bool can_rewrite_line() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 && (terminal == nullptr || std::string(terminal) != "dumb");
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressLine::ProgressLine(bool verbose) : verbose_(verbose), on_terminal_(can_rewrite_line()) {}

void ProgressLine::erase() {
  if (std::exchange(shown_, false)) std::fputs(kEraseLine, stderr);
}

void ProgressLine::update(const std::string& test, const checker::Progress& progress,
                          const checker::HuntCoverage& hunt) {
  if (!(on_terminal_ || verbose_) || clock_.seconds() < next_seconds_) return;
  next_seconds_ = clock_.seconds() + (verbose_ ? 1 : 0.1);
  std::string line = absl::StrCat(format_seconds(clock_.seconds()), ", k = ", progress.bound, ", ",
                                  counted(progress.states, "state"), ", ");
  if (hunt.runs > 0) line += counted(hunt.runs, "random run") + ", ";
  line += format_bytes(resident_bytes()) + ": " + terminal_safe(test);
  if (verbose_) {
    std::fputs((line + "\n").c_str(), stderr);
    return;
  }
  // A line that wraps could not be erased.
  std::fputs((kEraseLine + line.substr(0, terminal_columns() - 1)).c_str(), stderr);
  shown_ = true;
}

}  // namespace plateau::cli
