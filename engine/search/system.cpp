#include "engine/search/system.h"

namespace plateau::engine {

std::vector<FieldDemand> System::field_counts() const {
  automata.update_order();
  std::vector<FieldDemand> counts;
  for (const Automaton* machine : automata.order()) {
    const Slot slot = machine->slot();
    counts.push_back({local_field(slot), machine->local_count()});
    counts.push_back({queue_field(slot), machine->info().is_monitor ? 1 : queues[slot].size()});
  }
  return counts;
}

}  // namespace plateau::engine
