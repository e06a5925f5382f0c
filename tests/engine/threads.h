#pragma once

#include "engine/concurrent/crew.h"

namespace plateau::testing {

// Runs the body on that many threads, also beyond the number of cores.
template <class Body>
auto with_threads(int threads, Body body) {
  const engine::Crew crew(threads);
  return body();
}

}  // namespace plateau::testing
