// Shares effort between the exhaustive search and the hunt. It counts work and never reads a clock,
// so which of the two reports a bug is the same on every run.
#pragma once

#include <cstdint>

#include "abstraction/verify.h"
#include "cli/hunt/hunt.h"

namespace plateau::cli {

class Pacer {
 public:
  Pacer(Hunt& hunt, const engine::Budget& budget) : hunt_(hunt), budget_(budget) {}

  // Gives the hunt the turn that the search has earned it. False if the hunt has a bug and the
  // search has had its chance to find a shorter run. That depends on how far the search has come
  // and on which run failed, but not on when this is called.
  bool share(const abstraction::Progress& progress, std::uint64_t local_states);

 private:
  std::uint64_t head_start() const;

  Hunt& hunt_;
  const engine::Budget& budget_;
};

// For a search that has run out of memory or met a limit, with time to spare.
void hunt_after_search(Hunt& hunt, const engine::Budget& budget);

}  // namespace plateau::cli
