// Runs jobs on this machine, as many at once as its cores and memory allow.
#pragma once

#include <functional>
#include <vector>

#include "cli/sweep/plan/job.h"
#include "cli/sweep/store/store.h"

namespace plateau::cli::sweep {

// Runs what the store lacks of the jobs and their twins, until done or interrupted. Calls on_tick
// after each record and several times a second.
void run_locally(const std::vector<const Job*>& jobs, unsigned cores, Store& store,
                 const std::function<void()>& on_tick);

}  // namespace plateau::cli::sweep
