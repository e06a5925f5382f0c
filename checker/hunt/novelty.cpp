#include "checker/hunt/novelty.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "frontend/simulate/process.h"
#include "support/random.h"

namespace plateau::checker {
namespace {

std::uint64_t mixed(std::uint64_t hash, std::uint64_t more) {
  return Random(hash + more).next();
}

// Exact values would make every step of a counter new.
std::uint64_t blurred(const frontend::Value& value) {
  using frontend::ValueKind;
  const bool is_number = value.kind() == ValueKind::Int && value.tag() == 0;
  if (is_number) return value.integer() < 0 ? 3 : std::min<std::uint64_t>(value.integer(), 2);
  if (value.kind() == ValueKind::Bool || value.kind() == ValueKind::Int) return value.integer();
  if (!value.is_compound() || value.kind() == ValueKind::Tuple) return 0;
  return std::bit_width(value.items().size());
}

}  // namespace

void Lookout::before_step(std::size_t machine) {
  const frontend::Process& process = execution_.process(machine);
  const frontend::Op op = next_op(code_, *process.state);
  may_move_specs_ =
      op == frontend::Op::Show || op == frontend::Op::Announce || op == frontend::Op::Choose;
  if (!is_waiting(code_, *process.state) || process.queue.empty()) return;
  if (last_events_.size() <= machine) last_events_.resize(machine + 1);
  const std::uint64_t event = mixed(process.state->address(), process.queue.front().event);
  see(Novelty::Control, mixed(std::exchange(last_events_[machine], event), event >> 1));
}

void Lookout::after_step(std::size_t machine) {
  ++steps_;
  for (; milestones_seen_ < trail_.milestones().size(); ++milestones_seen_) {
    const auto [mark, count] = trail_.milestones()[milestones_seen_];
    see(Novelty::Control, std::uint64_t{mark} << 8 | count);
  }
  see_state(machine);
  for (std::size_t spec = 1; may_move_specs_ && spec < code_.roots.size(); ++spec) see_state(spec);
}

void Lookout::see(Novelty kind, std::uint64_t feature) {
  if (!known_.contains(feature) && seen_.insert(feature).second)
    sightings_.push_back({feature, steps_, kind});
}

void Lookout::see_state(std::size_t machine) {
  const frontend::MachineState& state = *execution_.process(machine).state;
  if (!is_waiting(code_, state)) return;
  constexpr std::uint64_t kRadix = 1'000'003;
  std::uint64_t hash = mixed(0, state.address());
  const std::size_t variables = machine_of(code_, state).variables.size();
  const frontend::SlotSet& live = code_.facts[state.address()].live_variables;
  for (std::size_t slot = 0; slot < variables; ++slot) {
    if (live.contains(slot)) hash = kRadix * hash + blurred(state.slots[slot]);
  }
  see(Novelty::Data, hash);
}

}  // namespace plateau::checker
