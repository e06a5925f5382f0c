#include "cli/hunt/pacer.h"

#include <algorithm>

namespace plateau::cli {
namespace {

// A step of the hunt takes as long as about twelve units of Progress::work on a model with few
// local states, whose search runs from the processor's caches, and as five to ten on the others.
constexpr std::uint64_t kWorkPerHuntStep = 320;
constexpr std::uint64_t kWorkPerHuntStepWithManyLocalStates = 96;
constexpr std::uint64_t kManyLocalStates = 1'000;

// Time for the search to better the hunt's trace with a shortest one: at most half a second.
constexpr std::uint64_t kLeastSearchWork = 2'500'000;

// The search enumerates all outcomes of a step at once; the hunt goes first, by a step each.
constexpr double kWideStep = 200;
constexpr double kHopelessStep = 200'000;
constexpr double kLongestHeadStart = 200'000;

constexpr std::uint64_t kLongHuntSteps = 2'000'000;

}  // namespace

bool Pacer::share(const abstraction::Progress& progress, std::uint64_t local_states) {
  const std::uint64_t earned =
      progress.work /
      (local_states < kManyLocalStates ? kWorkPerHuntStep : kWorkPerHuntStepWithManyLocalStates);

  // Waiting until an eighth more is due makes batches large enough to share among threads.
  while (!hunt_.found_bug() && !budget_.stopped() &&
         hunt_.cost() + hunt_.cost() / 8 <= earned + head_start()) {
    hunt_.advance_to(earned + head_start() + 1, budget_);
  }
  if (!hunt_.found_bug()) return true;
  if (hunt_.widest_step() >= kHopelessStep) return false;
  const std::uint64_t due = hunt_.cost() - std::min(hunt_.cost(), head_start());
  return progress.work <= kLeastSearchWork || earned <= due + due / 4;
}

std::uint64_t Pacer::head_start() const {
  if (hunt_.widest_step() < kWideStep) return 0;
  return static_cast<std::uint64_t>(std::min(hunt_.widest_step(), kLongestHeadStart));
}

void hunt_after_search(Hunt& hunt, const engine::Budget& budget) {
  hunt.advance_to(hunt.cost() + kLongHuntSteps, budget);
}

}  // namespace plateau::cli
