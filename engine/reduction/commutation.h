// Whether a monitor is indifferent to the order of machines: in every state that the messages known
// so far can bring it to, two that come from different machines lead to one state in both orders,
// or to a failure in both. The monitor is closed under those messages, one topic at a time.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <unordered_map>
#include <vector>

#include "engine/automata/automata.h"

namespace plateau::engine {

// Not for use beside a search.
class Commutation {
 public:
  Commutation(const Automata& automata, Slot monitor, LocalId start)
      : automata_(automata), monitor_(monitor), start_(start) {}

  // Takes in the messages learnt since the last call. Also false if it is too costly to tell; a
  // larger search affords more.
  bool still_holds(std::uint64_t stored_states);
  // Whether there are such messages.
  bool has_news() const;
  // Whether this one has been taken in.
  bool covers(Slot machine, MessageId message) const;

  std::uint64_t work() const { return work_; }

 private:
  struct Place {
    const Topic* topic;
    LocalId local;

    auto operator<=>(const Place&) const = default;
  };

  std::span<const MessageId> news_of(Slot machine) const;
  std::set<MessageId> take_news();
  bool have_one_source(MessageId one, MessageId other) const;
  bool close(std::vector<Place> frontier);
  bool commutes_at(Place place);
  LocalId after(LocalId from, MessageId message);

  const Automata& automata_;
  Slot monitor_;
  LocalId start_;
  std::map<Slot, std::size_t> taken_;  // Of each machine's messages.
  std::map<MessageId, std::vector<Slot>> sources_;
  std::unordered_map<std::uint64_t, LocalId> reactions_;
  std::uint64_t work_ = 0;
  std::uint64_t allowance_ = 0;
};

}  // namespace plateau::engine
