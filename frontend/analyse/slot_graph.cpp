#include "frontend/analyse/slot_graph.h"

#include <utility>

namespace plateau::frontend {

Slot SlotGraph::add() {
  const auto slot = static_cast<Slot>(same_.size());
  same_.push_back(slot);
  shapes_.push_back(slot);
  parts_.emplace_back();
  return slot;
}

Slot SlotGraph::root(std::vector<Slot>& parents, Slot slot) {
  while (parents[slot] != slot) slot = parents[slot] = parents[parents[slot]];
  return slot;
}

Slot SlotGraph::part(Slot whole, Label label) {
  const Parts& known = parts(whole);
  if (const auto found = known.find(label); found != known.end()) return found->second;
  const Slot added = add();
  parts_[shape(whole)].emplace(label, added);
  return added;
}

void SlotGraph::identify(Slot one, Slot other) {
  const Slot kept = canonical(one);
  same_[canonical(other)] = kept;
  share_shape(one, other);
}

void SlotGraph::share_shape(Slot one, Slot other) {
  for (std::vector<std::pair<Slot, Slot>> todo{{one, other}}; !todo.empty();) {
    Slot kept = shape(todo.back().first);
    Slot gone = shape(todo.back().second);
    todo.pop_back();
    if (kept == gone) continue;
    if (parts_[kept].size() < parts_[gone].size()) std::swap(kept, gone);
    shapes_[gone] = kept;
    for (const auto& [label, moved] : std::exchange(parts_[gone], {})) {
      const auto [found, is_new] = parts_[kept].emplace(label, moved);
      if (is_new) continue;
      const Slot stays = canonical(found->second);
      same_[canonical(moved)] = stays;
      todo.emplace_back(stays, moved);
    }
  }
}

}  // namespace plateau::frontend
