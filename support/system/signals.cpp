#include "support/system/signals.h"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

namespace plateau {
namespace {

std::atomic<std::int64_t> first_interrupt_ms{0};

// Wrappers such as timeout(1) send one signal twice, so a quick second one does not count.
void on_interrupt(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000 + 1;
  std::int64_t first_ms = 0;
  if (!first_interrupt_ms.compare_exchange_strong(first_ms, now_ms) && now_ms - first_ms > 1000) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

void catch_interrupts() {
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
  std::signal(SIGPIPE, SIG_IGN);
}

bool interrupted() {
  return first_interrupt_ms != 0;
}

}  // namespace plateau
