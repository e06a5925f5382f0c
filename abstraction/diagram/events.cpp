#include "abstraction/diagram/events.h"

#include <algorithm>

namespace plateau::abstraction::diagram {

Event Events::intern(Level source, std::vector<Effect> effects) {
  if (effects.empty()) return kNoEvent;
  effects.push_back({source, kSource});
  std::sort(effects.begin(), effects.end(),
            [](const Effect& first, const Effect& second) { return first.level < second.level; });
  const Event event = effects_.intern(effects) + 1;
  if (event < tops_.size()) return event;

  LinkIndex chain = kChainEnd;
  for (const Effect& effect : effects) {
    const Link added{effect.level, effect.action, chain, effect.level < source ? kNoEvent : event};
    const auto [found, is_new] =
        link_indexes_.try_emplace({added.level, added.action, added.next, added.event},
                                  static_cast<LinkIndex>(links_.size()));
    if (is_new) links_.push_back(added);
    chain = found->second;
  }
  tops_.push_back(chain);
  return event;
}

}  // namespace plateau::abstraction::diagram
