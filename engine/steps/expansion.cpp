#include "engine/steps/expansion.h"

#include <algorithm>

namespace plateau::engine {

void apply(const Label& step, const System& system, std::vector<Cell>& cells) {
  const Slot own = step.machine->slot();
  if (step.move == nullptr) {
    const MessageId taken = system.queues[own].word(step.queue)[step.position];
    cells[own] = {step.machine->receive(step.from, taken), step.rest};
    return;
  }
  const Move& move = *step.move;
  cells.resize(std::max<std::size_t>(cells.size(), move.target + 1));
  cells[own].local = move.next;
  Cell& target = cells[move.target];
  if (move.kind == StepKind::Halt) cells[own].queue = kClosedQueue;
  if (move.kind == StepKind::Create) target.local = move.started;
  if (move.kind == StepKind::Send && !step.is_dropped) {
    target.queue = system.queues[move.target].after_send(target.queue, move.message);
  }
  for (const Slot monitor : step.machine->audience(move)) {
    cells[monitor].local = system.automata[monitor].receive(cells[monitor].local, move.message);
  }
}

}  // namespace plateau::engine
