// Runs jobs as Slurm job arrays, and waits for their records to appear in the shared folder.
#pragma once

#include <functional>
#include <vector>

#include "sweep/config/config.h"
#include "sweep/plan/job.h"
#include "sweep/store/store.h"

namespace plateau::sweep {

// As run_locally, but tasks already submitted go on after an interrupt, and the next run adopts
// them.
void run_on_cluster(const std::vector<const Job*>& jobs, const SlurmSettings& settings,
                    Store& store, const std::function<void()>& on_tick);

}  // namespace plateau::sweep
