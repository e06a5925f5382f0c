// Runs jobs on this machine, as many at once as its cores and memory allow.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "sweep/plan/job.h"
#include "sweep/store/store.h"

namespace plateau::sweep {

struct Capacity {
  unsigned cores = 1;
  std::uint64_t memory_bytes = 0;
};

// Runs what the store lacks of the jobs and their twins, until done or interrupted. Calls on_tick
// after each record and several times a second.
void run_locally(const std::vector<const Job*>& jobs, Capacity capacity, Store& store,
                 const std::function<void()>& on_tick);

}  // namespace plateau::sweep
