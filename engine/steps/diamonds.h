// Tells which steps of a plain breadth-first search lead to a state that it gets anyway.
//
// If a state was reached by step a, and step b commutes with a, then the state after b is also
// reached by b and then a. Only the order that ends with the step of higher rank is followed: sends
// rank above a machine's own steps, which are its dequeues and local steps; and within each kind,
// later slots above earlier ones. This is the edge-lean search of Bosnacki, Elkind, Genest and
// Peled ("On commutativity based edge lean search", ICALP 2007). Every state stays in its level;
// the argument is in docs/reductions.md.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "engine/cell.h"
#include "engine/store/key_list.h"
#include "engine/store/unpacked_keys.h"

namespace plateau::engine {

class Diamonds {
 public:
  static constexpr Slot kMostMachines = 255;

  // The last step to a state, as its note. The note 0 tells nothing.
  static Note after_own_step(Slot machine) { return static_cast<Note>(machine); }
  static Note after_send(Slot machine, Slot target) {
    return static_cast<Note>(machine | (target + 1) << 8);
  }

  // By row. There may be fewer notes than rows.
  void read(std::span<const Note> notes) {
    std::fill(std::copy(notes.begin(), notes.end(), last_steps_.begin()), last_steps_.end(), 0);
  }

  // These three do not branch.
  bool repeats_own_step(Row row, Slot machine) const {
    const unsigned last = last_steps_[row];
    return (last > machine) & ((last & 255) != machine);
  }
  // A dequeue does not commute with the send of its own message.
  bool repeats_dequeue(Row row, Slot machine, bool leaves_queue_empty) const {
    const bool takes_what_was_sent =
        (Slot{last_steps_[row]} >> 8 == machine + 1) & leaves_queue_empty;
    return repeats_own_step(row, machine) & !takes_what_was_sent;
  }
  bool repeats_send(Row row, Slot machine, Slot target) const {
    const unsigned last = last_steps_[row];
    return (last > 255) & ((last & 255) > machine) & (last >> 8 != target + 1);
  }

 private:
  std::array<Note, kMaxRows> last_steps_{};
};

}  // namespace plateau::engine
