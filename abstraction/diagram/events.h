// The transitions that touch more than one level of a diagram.
//
// An event starts at one level, its source, as a move of the value there, and applies an action to
// each of some other levels. It is kept as a chain of links from its top level down. Events that do
// the same below their sources share those links, and so the results that are cached for them.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <tuple>
#include <vector>

#include "abstraction/diagram/forest.h"

namespace plateau::abstraction::diagram {

using Action = std::uint32_t;
using Event = std::uint32_t;
using LinkIndex = std::uint32_t;

constexpr Event kNoEvent = 0;
constexpr LinkIndex kChainEnd = 0;
constexpr Action kSource = UINT32_MAX;

struct Effect {
  Level level;
  Action action;
};

struct Link {
  Level level = 0;
  Action action = kSource;
  LinkIndex next = kChainEnd;
  Event event = kNoEvent;  // Set from the top down to the source.
};

class Events {
 public:
  // No two effects are on one level, and none is on the source's. Without any, it is kNoEvent.
  Event intern(Level source, std::vector<Effect> effects);

  Link link(LinkIndex index) const { return links_[index]; }
  Link top(Event event) const { return links_[tops_[event]]; }

 private:
  ListTable<Effect> effects_;
  std::vector<LinkIndex> tops_{kChainEnd};
  std::vector<Link> links_{Link{}};
  absl::flat_hash_map<std::tuple<Level, Action, LinkIndex, Event>, LinkIndex> link_indexes_;
};

}  // namespace plateau::abstraction::diagram
