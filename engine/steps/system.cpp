#include "engine/steps/system.h"

namespace plateau::engine {

std::vector<Cell> System::start() const {
  std::vector<Cell> cells;
  for (const Start& first : automata.starts()) {
    const auto slot = static_cast<Slot>(cells.size());
    const bool has_halted = automata.model().local(first.local).status == Status::Halted;
    Cell cell{automata[slot].index_of(first.local), has_halted ? kClosedQueue : kEmptyQueue};
    for (const MessageId message : first.queue)
      cell.queue = queues[slot].after_send(cell.queue, message);
    cells.push_back(cell);
  }
  return cells;
}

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
