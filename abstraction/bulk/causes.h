// How each local state and message was first met. This only guides the refinement.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "abstraction/bulk/channels.h"
#include "engine/cell.h"
#include "engine/model.h"

namespace plateau::abstraction::bulk {

// A machine in a local state.
using Place = std::pair<engine::Slot, engine::LocalIndex>;

struct Receipt {
  engine::MessageId message = 0;
  std::optional<ChannelIndex> channel;  // A monitor has none.
  bool is_guess = false;                // The message may not have been there.
};

class Causes {
 public:
  // Only the first note of each place or message counts.
  void note_step(Place from, Place to);
  void note_receipt(Place from, Place to, const Receipt& receipt);
  void note_send(Place from, engine::Slot target, engine::MessageId message);

  engine::Slot first_sender(engine::Slot target, engine::MessageId message) const {
    return senders_.at({target, message}).first;
  }
  // The most guessed messages on one chain of causes that leads there.
  std::uint32_t guesses(Place place) const;
  // The channels on all those chains, the nearest first.
  std::vector<ChannelIndex> suspects(Place place) const;

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  struct Cause {
    Place before{kNone, 0};  // Of no machine, while the place has not been met.
    Place sender{kNone, 0};
    ChannelIndex channel = kNone;
    std::uint32_t guesses = 0;
  };

  // Null if it has none.
  const Cause* cause_of(Place place) const;
  void set(Place place, const Cause& cause);

  std::vector<std::vector<Cause>> causes_;  // By slot and local state.
  absl::flat_hash_map<std::pair<engine::Slot, engine::MessageId>, Place> senders_;
};

}  // namespace plateau::abstraction::bulk
