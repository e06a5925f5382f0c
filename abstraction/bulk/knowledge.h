// What the rounds of one attempt share, and the ways in which a round ends early.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "abstraction/bulk/causes.h"
#include "abstraction/bulk/mailbox.h"

namespace plateau::abstraction::bulk {

// How one machine acts on another. A message is hidden if its target's level does not hold it.
enum class Contact : std::uint8_t { Message, Observation, Creation, Hidden };

// It only grows.
struct Knowledge {
  void meet(engine::Slot slot) {
    if (std::find(machines.begin(), machines.end(), slot) == machines.end()) {
      machines.push_back(slot);
    }
  }

  std::vector<engine::Slot> machines;
  std::map<engine::Slot, Mailbox> mailboxes;
  std::set<std::pair<engine::Slot, engine::Slot>> wires;  // From a sender to a target.
  absl::flat_hash_set<std::tuple<engine::Slot, engine::Slot, Contact>> contacts;  // Likewise.
  Causes causes;
  bool has_whole_blocks = true;
  std::uint64_t work = 0;  // All but that on diagrams.
};

// Thrown when the knowledge has grown so that the levels or events are no longer right.
struct Outdated {};

// Thrown at an error of the abstract system, at a limit of the model, and where guessed messages
// seem to lead to ever new local states.
struct Trouble {
  Place place;
  bool is_runaway = false;
};

}  // namespace plateau::abstraction::bulk
