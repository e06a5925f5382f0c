// The successors of global states: all of them, or those that the system's reduction leaves.
#pragma once

#include <span>
#include <vector>

#include "engine/reduction/strides.h"
#include "engine/steps/batched_steps.h"

namespace plateau::engine {

// One for each thread. It keeps its buffers from one use to the next.
class Successors {
 public:
  // For the states that the codec holds now.
  void use(const System& system, const StateCodec& codec, Rules rules) {
    is_reduced_ = system.reduction != nullptr;
    if (is_reduced_) return strides_.use(system, codec, rules, out_);
    batched_.use(system, codec, rules, out_);
  }

  // Expands the first few states, at least one, and returns how many. The rest of this class tells
  // of those. The successors of one state come in the same order on every run.
  // A lean search gives the notes that the states came with.
  Row expand(std::span<const Key> states, std::span<const Note> notes = {}) {
    const Row done = is_reduced_ ? strides_.expand(states) : batched_.expand(states, notes);
    keys_ = out_.drafts.finish();
    return done;
  }

  // kMisfit where the codec cannot hold a successor.
  std::span<const Key> keys() const { return keys_; }
  // For each key, the state that it follows.
  std::span<const Row> sources() const { return out_.drafts.rows(); }
  // For each key, if the search is lean.
  std::span<const Note> notes() const { return out_.notes; }
  // If the rules ask for labels.
  std::span<const Label> steps_to(std::size_t key) const {
    const std::size_t first = key == 0 ? 0 : out_.label_ends[key - 1];
    return std::span(out_.labels).subspan(first, out_.label_ends[key] - first);
  }
  std::uint64_t unstored_steps() const { return out_.unstored_steps; }
  std::uint64_t steps_left_out() const { return out_.repeats; }
  std::uint64_t step_count() const { return keys_.size() + out_.unstored_steps + out_.repeats; }

  // These states have no successors.
  const std::vector<Row>& errors() const { return out_.errors; }
  const std::vector<Row>& over_limit() const { return out_.over_limit; }
  // Whether a greater bound would change the successors.
  bool is_blocked(Row row) const { return out_.blocked[row]; }

 private:
  bool is_reduced_ = false;
  Expansion out_;
  BatchedSteps batched_;
  Strides strides_;
  std::span<const Key> keys_;
};

}  // namespace plateau::engine
