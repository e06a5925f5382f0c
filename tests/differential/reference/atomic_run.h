// What a machine does between two points at which P's checker may switch to another: its local
// code, choices and announcements, and the monitors' view of the send that it comes to.
#pragma once

#include <array>

#include "tests/differential/reference/local_code.h"

namespace plateau::reference {

// Those that the program lacks stay at place 0, which has no state.
using Monitors = std::array<Instance, kMaxMonitors>;

struct Situation {
  bool operator==(const Situation&) const = default;

  Instance machine;
  Monitors monitors;
};

struct AtomicRun {
  // Before an enqueue, a creation or halting, waiting, or stuck on an assumption.
  absl::InlinedVector<Situation, 4> ends;
  // The rest tell what happened on any of its ways.
  bool is_observed = false;
  bool is_cut_off = false;  // By a monitor's assumption. That way has no end.
  unsigned cooled = 0;      // A bit for each monitor that was in a state that is not hot.
};

// Thrown by local code that no choice leaves. The generator writes none, but removing a part can.
struct Spin {};

AtomicRun run_atomically(const Flowchart& chart, const Situation& start);

// Throws if a new machine fails before its first choice or operation. By Plateau's convention that
// counts even if a monitor's assumption cuts off the creator's block.
void check_birth(const Flowchart& chart, Instance machine);

// Runs a monitor until it waits or is stuck. True if it was in a state that is not hot.
bool run_monitor(const Flowchart& chart, Instance& monitor);

}  // namespace plateau::reference
