// What tells one run from another: hashes of the things that it meets, each with its step.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "frontend/bytecode/instruction.h"
#include "frontend/interpret/trail.h"
#include "frontend/simulate/execution.h"

namespace plateau::checker {

enum class Novelty : std::uint8_t {
  Control,  // A way through the code, taken about so often; or two events in a row at a machine.
  Data,     // The state of a machine or spec that waits, with its numbers and sizes blurred.
};

struct Sighting {
  std::uint64_t feature = 0;
  std::uint32_t step = 0;  // Those taken before it was seen.
  Novelty kind = Novelty::Control;
};

using Features = absl::flat_hash_set<std::uint64_t>;

// Watches one run.
class Lookout {
 public:
  // Keeps references to all. What is known is left out of the sightings.
  Lookout(const frontend::Code& code, const frontend::Execution& execution,
          const frontend::Trail& trail, const Features& known, std::vector<Sighting>& sightings)
      : code_(code), execution_(execution), trail_(trail), known_(known), sightings_(sightings) {}

  void before_step(std::size_t machine);
  // Only if it was taken.
  void after_step(std::size_t machine);

 private:
  void see(Novelty kind, std::uint64_t feature);
  void see_state(std::size_t machine);

  const frontend::Code& code_;
  const frontend::Execution& execution_;
  const frontend::Trail& trail_;
  const Features& known_;
  std::vector<Sighting>& sightings_;
  Features seen_;
  std::uint32_t steps_ = 0;
  std::size_t milestones_seen_ = 0;
  bool may_move_specs_ = false;
  std::vector<std::uint64_t> last_events_;  // By machine.
};

}  // namespace plateau::checker
