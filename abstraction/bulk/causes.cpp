#include "abstraction/bulk/causes.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "support/containers/make_room.h"

namespace plateau::abstraction::bulk {

void Causes::note_step(Place from, Place to) {
  make_room_for_one(causes_);
  if (!causes_.contains(to)) causes_.emplace(to, Cause{from, {}, {}, guesses(from)});
}

void Causes::note_receipt(Place from, Place to, const Receipt& receipt) {
  if (causes_.contains(to)) return;
  Cause cause{from, {}, receipt.channel, guesses(from)};
  if (const auto sender = senders_.find({to.first, receipt.message}); sender != senders_.end()) {
    cause.sender = sender->second;
    cause.guesses = std::max(cause.guesses, guesses(sender->second));
  }
  cause.guesses += receipt.is_guess ? 1 : 0;
  make_room_for_one(causes_);
  causes_.emplace(to, cause);
}

void Causes::note_send(Place from, engine::Slot target, engine::MessageId message) {
  make_room_for_one(senders_);
  senders_.try_emplace({target, message}, from);
}

std::uint32_t Causes::guesses(Place place) const {
  const auto found = causes_.find(place);
  return found == causes_.end() ? 0 : found->second.guesses;
}

std::vector<ChannelIndex> Causes::suspects(Place place) const {
  std::vector<ChannelIndex> channels;
  std::vector<Place> places{place};
  absl::flat_hash_set<Place> seen{place};
  for (std::size_t next = 0; next < places.size(); ++next) {
    const auto found = causes_.find(places[next]);
    if (found == causes_.end()) continue;
    const Cause& cause = found->second;
    if (cause.channel &&
        std::find(channels.begin(), channels.end(), *cause.channel) == channels.end()) {
      channels.push_back(*cause.channel);
    }
    if (seen.insert(cause.before).second) places.push_back(cause.before);
    if (cause.sender && seen.insert(*cause.sender).second) places.push_back(*cause.sender);
  }
  return channels;
}

}  // namespace plateau::abstraction::bulk
