#pragma once

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

namespace plateau::testing {

// Runs the body on that many threads, also beyond the number of cores.
template <class Body>
auto with_threads(int threads, Body body) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  return tbb::task_arena(threads).execute(body);
}

}  // namespace plateau::testing
