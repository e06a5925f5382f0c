#include "cli/commands/progress_line.h"

#include <absl/strings/str_cat.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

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

ProgressLine::ProgressLine(const std::string& test)
    : test_(terminal_safe(test)), on_terminal_(can_rewrite_line()) {}

ProgressLine::~ProgressLine() {
  if (shown_) std::fputs(kEraseLine, stderr);
}

void ProgressLine::update(const checker::Progress& progress, const checker::HuntCoverage& hunt) {
  if (!on_terminal_ || clock_.seconds() < next_seconds_) return;
  next_seconds_ = clock_.seconds() + 0.1;
  std::string line = absl::StrCat(format_seconds(clock_.seconds()), ", k = ", progress.bound, ", ",
                                  counted(progress.states, "state"), ", ");
  if (hunt.runs > 0) line += counted(hunt.runs, "random run") + ", ";
  line += format_bytes(resident_bytes()) + ": " + test_;
  // A line that wraps could not be erased.
  std::fputs((kEraseLine + line.substr(0, terminal_columns() - 1)).c_str(), stderr);
  shown_ = true;
}

}  // namespace plateau::cli
