#include "checker/shrink/postpone.h"

#include <optional>
#include <set>
#include <vector>

#include "frontend/simulate/process.h"

namespace plateau::checker {
namespace {

// The moves that are still to be made, by their positions.
class Agenda {
 public:
  Agenda(const Moves& moves, std::size_t machines)
      : moves_(moves), moves_of_(machines), sends_to_(machines) {
    for (std::size_t position = moves.size(); position-- > 0;) {
      const Move& move = moves[position];
      moves_of_[move.machine].push_back(position);
      if (move.recipient != Move::kNobody) sends_to_[move.recipient].insert(position);
    }
  }

  std::optional<std::size_t> earliest(const frontend::Execution& execution, std::size_t room,
                                      QueueOrder order) const {
    const auto must_wait = [&](std::size_t position) {
      const std::uint32_t recipient = moves_[position].recipient;
      const std::optional<std::size_t> target = execution.find_machine(recipient);
      if (!target) return false;
      if (order == QueueOrder::Kept && *sends_to_[recipient].begin() != position) return true;
      return execution.process(*target).queue.size() >= room;
    };
    std::optional<std::size_t> found;
    for (const std::size_t machine : execution.enabled()) {
      const std::uint32_t id = execution.process(machine).state->self->id;
      if (id >= moves_of_.size() || moves_of_[id].empty()) continue;
      const std::size_t next = moves_of_[id].back();
      if ((!found || next < *found) && !must_wait(next)) found = next;
    }
    return found;
  }

  void cross_off(std::size_t position) {
    const Move& move = moves_[position];
    moves_of_[move.machine].pop_back();
    if (move.recipient != Move::kNobody) sends_to_[move.recipient].erase(position);
  }

 private:
  const Moves& moves_;
  std::vector<std::vector<std::size_t>> moves_of_;  // The next is last.
  std::vector<std::set<std::size_t>> sends_to_;
};

}  // namespace

Moves postpone_sends(Run& run, const Moves& moves, std::size_t room, QueueOrder order) {
  Agenda agenda(moves, run.execution().identities().size());
  Moves made;
  run.restart();
  while (!run.over()) {
    const std::optional<std::size_t> next = agenda.earliest(run.execution(), room, order);
    if (!next) break;
    agenda.cross_off(*next);
    const Move& move = moves[*next];
    make_move(run, *run.execution().find_machine(move.machine), move.choices, made);
  }
  return made;
}

}  // namespace plateau::checker
