// Invariants for the user to try: those that hold of every explored queue and would rule out a
// spurious dequeue.
#pragma once

#include <compare>
#include <set>
#include <string>
#include <vector>

#include "abstraction/domain/projection.h"

namespace plateau::abstraction {

// In the projection's numbering of queues.
struct SpuriousDequeue {
  engine::Slot owner;
  engine::QueueIndex queue;
  std::uint32_t position;
  engine::QueueIndex rest;

  auto operator<=>(const SpuriousDequeue&) const = default;
};

std::vector<std::string> candidate_invariants(const std::set<SpuriousDequeue>& dequeues,
                                              const Projection& projection,
                                              const engine::Search& concrete);

}  // namespace plateau::abstraction
