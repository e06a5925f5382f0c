#include "frontend/simulate/step_cache.h"

#include <bit>
#include <string>
#include <utility>

#include "frontend/interpret/state_bytes.h"

namespace plateau::frontend {
namespace {

constexpr std::uint64_t kBytesOfAllocations = 100;

// Of the parts that no pool has seen as they are now.
std::uint64_t fresh_bytes(const Value& value) {
  if (!value.owns_contents() || value.contents().stamp != 0) return 0;
  if (!value.is_compound()) return sizeof(Contents) + sizeof(std::string) + value.text().size();
  std::uint64_t bytes = sizeof(Contents) + kBytesOfAllocations / 2;
  for (const Value& item : value.items()) bytes += sizeof(Value) + 4 + fresh_bytes(item);
  return bytes;
}

}  // namespace

StepInput StepCache::input(std::uint32_t index, const Value& payload) {
  constexpr unsigned kKindShift = 28;
  const std::uint32_t head = index | static_cast<std::uint32_t>(payload.kind()) << kKindShift;
  if (payload.kind() == ValueKind::Machine) return {head, payload.tag(), payload.machine().id};
  if (payload.kind() < ValueKind::Machine)
    return {head, payload.tag(), std::bit_cast<std::uint64_t>(payload.integer())};
  bytes_ += fresh_bytes(payload);
  return {head, payload.tag(), pool_.intern(payload)};
}

const CachedStep& StepCache::add(CachedState& from, CachedStep step, MachineState next,
                                 const Trail& trail) {
  step.first_mark = static_cast<std::uint32_t>(marks_.size());
  for (const auto [mark, count] : trail.milestones()) {
    if (count == 1) marks_.push_back({mark, trail.count_of(mark)});
  }
  step.marks = static_cast<std::uint32_t>(marks_.size()) - step.first_mark;
  step.next = &intern(std::move(next));
  bytes_ += sizeof(CachedStep) + step.marks * sizeof(Trail::Milestone) +
            fresh_bytes(step.operation.payload);
  const CachedStep& added = steps_.emplace_back(std::move(step));
  if (from.first_step == nullptr) {
    from.first_step = &added;
  } else {
    later_steps_.try_emplace({from.number, added.input}, &added);
  }
  return added;
}

CachedState& StepCache::intern(MachineState state) {
  std::uint64_t bytes = sizeof(CachedState) + kBytesOfAllocations;
  for (const Value& value : state.slots) bytes += sizeof(Value) + fresh_bytes(value);
  Encoder key(&pool_);
  key.number(state.frames.size());  // Returning to a caller that has finished counts as work.
  for (const Frame& frame : state.frames) key.number(frame.address);
  key.state(code_, state);
  const std::uint32_t number = numbers_.intern(key.bytes());
  if (number < states_.size()) return states_[number];
  bytes_ += bytes + key.bytes().size();
  return states_.emplace_back(CachedState{std::move(state), number});
}

}  // namespace plateau::frontend
