#include "abstraction/bulk/refinement.h"

#include <algorithm>

namespace plateau::abstraction::bulk {
namespace {

bool bring_into_state(Channel& channel) {
  if (!channel.guessed_count || channel.precision.rung != Rung::Ambient) return false;
  channel.precision.rung = Rung::Bag;
  return true;
}

bool spread(Channel& channel) {
  if (!can_spread(channel)) return false;
  channel.precision.spread = Spread::Now;
  return true;
}

bool gather(Channel& channel) {
  if (channel.precision.spread != Spread::Now) return false;
  channel.precision.spread = Spread::NoMore;
  return true;
}

bool keep_order(Channel& channel) {
  if (!channel.guessed_order || channel.precision.rung != Rung::Bag) return false;
  channel.precision.rung = Rung::Ordered;
  return true;
}

bool keep_more_copies(Channel& channel) {
  if (!channel.guessed_count || channel.precision.copies >= kMostCopies) return false;
  channel.precision.copies *= 2;
  return true;
}

template <typename Filter>
bool refine_all(Channels& channels, bool (*step)(Channel&), const Filter& is_chosen) {
  bool any = false;
  for (Channel& channel : channels.all()) any |= is_chosen(channel) && step(channel);
  return any;
}

bool refine_everywhere(Channels& channels) {
  const auto every = [](const Channel& /*channel*/) { return true; };
  return refine_all(channels, bring_into_state, every) || refine_all(channels, gather, every) ||
         refine_all(channels, keep_order, every) || refine_all(channels, keep_more_copies, every);
}

bool refine_queue(Channels& channels, const std::string& type) {
  const auto is_its = [&](const Channel& channel) { return channel.type == type; };
  return refine_all(channels, bring_into_state, is_its) || refine_all(channels, gather, is_its) ||
         refine_all(channels, keep_order, is_its);
}

bool refine_near_failure(Channels& channels, const Outcome& outcome) {
  if (!outcome.suspects.empty() && bring_into_state(channels[outcome.suspects[0]])) return true;
  return refine_queue(channels, outcome.types.front()) ||
         std::any_of(outcome.suspects.begin(), outcome.suspects.end(), [&](ChannelIndex suspect) {
           return refine_queue(channels, channels[suspect].type);
         });
}

bool refine_counts(Channels& channels, const Outcome& outcome) {
  return std::any_of(outcome.suspects.begin(), outcome.suspects.end(), [&](ChannelIndex suspect) {
    return bring_into_state(channels[suspect]) || keep_more_copies(channels[suspect]);
  });
}

// An end has no one place. The channels with the fewest messages cost least to keep in order.
bool refine_narrowest(Channels& channels, const std::vector<std::string>& types) {
  const auto can_rise = [&](const Channel& channel) {
    return (channel.guessed_count || channel.guessed_order) &&
           channel.precision.rung != Rung::Ordered && channel.precision.spread != Spread::Now &&
           std::find(types.begin(), types.end(), channel.type) != types.end();
  };
  std::uint32_t fewest = UINT32_MAX;
  for (const Channel& channel : channels.all()) {
    if (can_rise(channel)) fewest = std::min(fewest, channel.messages);
  }
  for (Channel& channel : channels.all()) {
    if (can_rise(channel) && channel.messages == fewest) channel.precision.rung = Rung::Ordered;
  }
  return fewest != UINT32_MAX;
}

}  // namespace

bool refine(Channels& channels, const Outcome& outcome) {
  switch (outcome.kind) {
    case Outcome::Kind::Failure:
      return refine_near_failure(channels, outcome) || refine_everywhere(channels);
    case Outcome::Kind::Runaway:
      return refine_counts(channels, outcome) || refine_everywhere(channels);
    case Outcome::Kind::Crowded:
      return refine_all(channels, spread, [&](const Channel& channel) {
        return channel.type == outcome.types.front();
      });
    default:
      return refine_narrowest(channels, outcome.types) || refine_everywhere(channels);
  }
}

}  // namespace plateau::abstraction::bulk
