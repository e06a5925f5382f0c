// What expanding a batch of states is asked for, and what it gives.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/steps/system.h"
#include "engine/store/drafts.h"
#include "engine/store/key_list.h"

namespace plateau::engine {

constexpr std::uint32_t kUnbounded = UINT32_MAX;

// A batch ends at about this many successors, so that very wide steps are taken a state at a time.
constexpr std::size_t kMostDrafts = 1 << 14;

enum class Scope : std::uint8_t {
  AllSteps,
  UnblockedSends,  // What the state gains from the last raise of the bound.
  Dequeues,        // Only without a reduction.
};

struct Rules {
  std::uint32_t bound = kUnbounded;
  Scope scope = Scope::AllSteps;
  bool labelled = false;
  // A stride goes on through an abstract dequeue with several outcomes, as it does through the
  // exact ones.
  bool strides_fork = false;
  // A state may get only its first successor, or none, and no word of errors or of the bound.
  bool first_only = false;
  // For a breadth-first search: may leave out successors that it gets anyway. See Diamonds.
  bool is_lean = false;
};

// One step on the way to a successor.
struct Label {
  Automaton* machine;
  LocalIndex from;
  const Move* move = nullptr;  // Null for a dequeue.
  bool is_dropped = false;     // A send that its target would only ignore.
  // For a dequeue: the queue, the position of the message that it takes, and what it leaves.
  QueueIndex queue = kEmptyQueue;
  std::uint32_t position = 0;
  QueueIndex rest = kEmptyQueue;
};

// Takes the step in a state whose cells are by slot.
void apply(const Label& step, const System& system, std::vector<Cell>& cells);

struct Expansion {
  void clear() {
    labels.clear();
    label_ends.clear();
    notes.clear();
    errors.clear();
    over_limit.clear();
    blocked.fill(false);
    unstored_steps = 0;
    repeats = 0;
  }

  void add_label(const Label& only_step) {
    labels.push_back(only_step);
    label_ends.push_back(labels.size());
  }

  // For a state that nothing follows, by the union of its machines' traits.
  void add_end(Row row, unsigned traits) {
    if ((traits & kOverLimit) != 0) over_limit.push_back(row);
    if ((traits & kFailed) != 0 || (traits & (kOverLimit | kMustNotEnd)) == kMustNotEnd)
      errors.push_back(row);
  }

  Drafts drafts;
  std::vector<Label> labels;
  std::vector<std::size_t> label_ends;  // By draft.
  std::vector<Note> notes;              // By draft, or none.
  std::vector<Row> errors;
  std::vector<Row> over_limit;
  std::array<bool, kMaxRows> blocked;
  std::uint64_t unstored_steps = 0;
  std::uint64_t repeats = 0;  // Steps that a lean search has left out.
};

}  // namespace plateau::engine
