// The automata of one simulator, as far as it has met them: its machines' states and their steps.
// Equality is exact. Unlike a ProgramModel it has each choice as a step of its own, so a wide
// choice costs only the answers that are given. For one thread at a time.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "frontend/interpret/interpreter.h"
#include "frontend/interpret/value_pool.h"
#include "support/containers/interner.h"

namespace plateau::frontend {

struct CachedStep;

struct CachedState {
  MachineState state;  // What is dead in it is that of the first one met.
  std::uint32_t number = 0;
  const CachedStep* first_step = nullptr;  // Most states have only one.
};

// Tells one step of a state from its others: a message, the answer to a choice, or nothing.
struct StepInput {
  std::uint32_t index = 0;
  std::uint32_t tag = 0;
  std::uint64_t bits = 0;

  bool operator==(const StepInput&) const = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const StepInput& input) {
    return Hash::combine(std::move(hash), std::uint64_t{input.tag} << 32 | input.index, input.bits);
  }
};

struct CachedStep {
  StepInput input;
  CachedState* next = nullptr;
  std::uint64_t work = 0;
  std::uint32_t first_mark = 0;
  std::uint32_t marks = 0;
  engine::Heat least_heat = engine::Heat::Hot;
  Operation operation;
};

class StepCache {
 public:
  StepCache(const Code& code, const Identities& identities) : code_(code), pool_(identities) {}

  StepInput input(std::uint32_t index, const Value& payload);

  // The state before a machine's start.
  CachedState& unborn() { return unborn_; }
  const CachedStep* find(const CachedState& from, const StepInput& input) const {
    if (from.first_step == nullptr || from.first_step->input == input) return from.first_step;
    const auto found = later_steps_.find(std::pair(from.number, input));
    return found == later_steps_.end() ? nullptr : found->second;
  }
  // Fills in the step's next state, and its marks from the trail.
  const CachedStep& add(CachedState& from, CachedStep step, MachineState next, const Trail& trail);
  void leave_marks(const CachedStep& step, Trail& trail) const {
    for (const auto [mark, count] : std::span(marks_).subspan(step.first_mark, step.marks))
      trail.note(mark, count);
  }

  CachedState& state(std::uint32_t number) { return states_[number]; }
  std::uint64_t bytes() const { return bytes_; }  // An estimate.

 private:
  CachedState& intern(MachineState state);

  const Code& code_;
  ValuePool pool_;
  Interner numbers_;
  CachedState unborn_{.number = UINT32_MAX};
  std::deque<CachedState> states_;
  std::deque<CachedStep> steps_;
  absl::flat_hash_map<std::pair<std::uint32_t, StepInput>, const CachedStep*> later_steps_;
  std::vector<Trail::Milestone> marks_;
  std::uint64_t bytes_ = 0;
};

}  // namespace plateau::frontend
