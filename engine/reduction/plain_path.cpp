#include "engine/reduction/plain_path.h"

#include <algorithm>
#include <deque>
#include <map>

namespace plateau::engine {
namespace {

class PathWriter {
 public:
  void take(const Label& step) {
    Automaton& machine = *step.machine;
    ignore_dropped(machine, step.from);
    PathStep& written = path.emplace_back(PathStep{machine.id(), machine.id_of(step.from)});
    std::deque<Entry>& own = queues_[machine.slot()];
    if (step.move == nullptr) {
      if (const auto taken = first_accepted(machine, step.from); taken != own.end())
        own.erase(taken);
      return;
    }
    written.step = step.move - machine.moves(step.from).data();
    if (step.move->kind == StepKind::Send)
      queues_[step.move->target].push_back({step.move->message, step.is_dropped});
  }

  void ignore_dropped(Automaton& machine, LocalIndex local) {
    if ((machine.traits(local) & kWaiting) == 0) return;
    std::deque<Entry>& own = queues_[machine.slot()];
    for (auto next = first_accepted(machine, local); next != own.end() && next->is_dropped;
         next = first_accepted(machine, local)) {
      own.erase(next);
      path.push_back({machine.id(), machine.id_of(local)});
    }
  }

  Path path;

 private:
  struct Entry {
    MessageId message;
    bool is_dropped;
  };

  std::deque<Entry>::iterator first_accepted(Automaton& machine, LocalIndex local) {
    std::deque<Entry>& own = queues_[machine.slot()];
    return std::find_if(own.begin(), own.end(), [&](const Entry& entry) {
      return machine.receive(local, entry.message) != kRefused;
    });
  }

  std::map<Slot, std::deque<Entry>> queues_;
};

}  // namespace

Path plain_path(std::span<const Label> steps, const System& system, std::span<const Cell> last) {
  PathWriter writer;
  for (const Label& step : steps) writer.take(step);
  // A deadlock shows only once they are gone. After a failure, or within a block, nobody moves.
  unsigned traits = 0;
  for (const Automaton* machine : system.automata.order()) {
    const Cell cell = last[machine->slot()];
    traits |= machine->traits(cell.local) |
              (system.queues[machine->slot()][cell.queue].is_error ? kFailed : 0);
  }
  if ((traits & (kFailed | kMidBlock)) == 0) {
    for (Automaton* machine : system.automata.order())
      writer.ignore_dropped(*machine, last[machine->slot()].local);
  }
  return std::move(writer.path);
}

}  // namespace plateau::engine
