#include "checker/shrink/moves.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <utility>

#include "frontend/simulate/process.h"
#include "support/random.h"

namespace plateau::checker {

// Choices beyond those wished for are 0, and random if that seems to keep a loop going.
void make_move(Run& run, std::size_t machine, std::span<const std::uint32_t> wishes, Moves& made) {
  constexpr std::size_t kZeros = 16;
  const frontend::Execution& execution = run.execution();
  const auto id_of = [&](std::size_t number) { return execution.process(number).state->self->id; };
  const std::size_t machines_before = execution.machine_count();
  const std::size_t queued_before = execution.process(machine).queue.size();
  Move move{.machine = id_of(machine)};
  const auto choose = [&move, &wishes](std::uint32_t width) {
    const std::size_t index = move.choices.size();
    if (index < wishes.size()) return move.choices.emplace_back(std::min(wishes[index], width - 1));
    return move.choices.emplace_back(index < wishes.size() + kZeros ? 0
                                                                    : Random(index).below(width));
  };
  if (run.step(machine, choose) != frontend::StepResult::Taken) return;
  move.message = execution.last_message();
  if (move.message != 0 && execution.process(machine).queue.size() >= queued_before)
    move.recipient = id_of(*execution.changed_queue());
  if (execution.machine_count() > machines_before) move.child = id_of(machines_before);
  move.moved_specs = execution.moved_monitors();
  made.push_back(std::move(move));
}

std::optional<std::size_t> find_enabled(const Run& run, std::uint32_t machine) {
  const std::optional<std::size_t> number = run.execution().find_machine(machine);
  const bool is_enabled =
      number && !run.over() && std::ranges::binary_search(run.execution().enabled(), *number);
  return is_enabled ? number : std::nullopt;
}

Moves causes_of_last(const Moves& moves, SpecOrder order) {
  Moves causes;
  absl::flat_hash_set<std::uint32_t> machines;
  absl::flat_hash_set<std::uint64_t> messages;
  bool needs_specs = false;
  for (auto move = moves.rbegin(); move != moves.rend(); ++move) {
    if (!causes.empty() && !machines.contains(move->machine) && !machines.contains(move->child) &&
        !messages.contains(move->message) && !(needs_specs && move->moved_specs))
      continue;
    machines.insert(move->machine);
    if (move->message != 0) messages.insert(move->message);
    needs_specs = needs_specs || (move->moved_specs && order == SpecOrder::Kept);
    causes.push_back(*move);
  }
  std::ranges::reverse(causes);
  return causes;
}

}  // namespace plateau::checker
