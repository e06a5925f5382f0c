#include "abstraction/bulk/causes.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "support/containers/make_room.h"

namespace plateau::abstraction::bulk {

const Causes::Cause* Causes::cause_of(Place place) const {
  const auto [slot, local] = place;
  if (slot >= causes_.size() || local >= causes_[slot].size()) return nullptr;
  const Cause& cause = causes_[slot][local];
  return cause.before.first == kNone ? nullptr : &cause;
}

void Causes::set(Place place, const Cause& cause) {
  if (place.first >= causes_.size()) causes_.resize(place.first + 1);
  std::vector<Cause>& of_machine = causes_[place.first];
  while (of_machine.size() <= place.second) {
    make_room_for_one(of_machine);
    of_machine.emplace_back();
  }
  of_machine[place.second] = cause;
}

void Causes::note_step(Place from, Place to) {
  if (cause_of(to) == nullptr) set(to, {.before = from, .guesses = guesses(from)});
}

void Causes::note_receipt(Place from, Place to, const Receipt& receipt) {
  if (cause_of(to) != nullptr) return;
  Cause cause{.before = from, .channel = receipt.channel.value_or(kNone), .guesses = guesses(from)};
  if (const auto sender = senders_.find({to.first, receipt.message}); sender != senders_.end()) {
    cause.sender = sender->second;
    cause.guesses = std::max(cause.guesses, guesses(sender->second));
  }
  cause.guesses += receipt.is_guess ? 1 : 0;
  set(to, cause);
}

void Causes::note_send(Place from, engine::Slot target, engine::MessageId message) {
  make_room_for_one(senders_);
  senders_.try_emplace({target, message}, from);
}

std::uint32_t Causes::guesses(Place place) const {
  const Cause* cause = cause_of(place);
  return cause == nullptr ? 0 : cause->guesses;
}

std::vector<ChannelIndex> Causes::suspects(Place place) const {
  std::vector<ChannelIndex> channels;
  std::vector<Place> places{place};
  absl::flat_hash_set<Place> seen{place};
  for (std::size_t next = 0; next < places.size(); ++next) {
    const Cause* cause = cause_of(places[next]);
    if (cause == nullptr) continue;
    if (cause->channel != kNone && std::ranges::find(channels, cause->channel) == channels.end())
      channels.push_back(cause->channel);
    for (const Place& earlier : {cause->before, cause->sender}) {
      if (seen.insert(earlier).second) places.push_back(earlier);
    }
  }
  return channels;
}

}  // namespace plateau::abstraction::bulk
