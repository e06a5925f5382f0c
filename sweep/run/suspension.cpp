#include "sweep/run/suspension.h"

#include <atomic>
#include <csignal>

namespace plateau::sweep {
namespace {

std::atomic<unsigned> suspension_count{0};

}  // namespace

void watch_for_suspension() {
  std::signal(SIGCONT, [](int) { ++suspension_count; });
}

void note_overslept(double seconds) {
  constexpr double kMoreThanLoadExplains = 2;
  if (seconds > kMoreThanLoadExplains) ++suspension_count;
}

unsigned suspensions() {
  return suspension_count;
}

}  // namespace plateau::sweep
