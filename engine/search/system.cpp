#include "engine/search/system.h"

namespace plateau::engine {

std::vector<CellDemand> System::cell_demands() const {
  automata.refresh();
  std::vector<CellDemand> demands;
  for (const Automaton* machine : automata.order()) {
    const Slot slot = machine->slot();
    demands.push_back(
        {slot, {machine->local_count()}, {machine->info().is_monitor ? 1 : queues[slot].size()}});
  }
  return demands;
}

}  // namespace plateau::engine
