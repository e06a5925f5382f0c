#include "tests/differential/reference/traps.h"

#include <algorithm>
#include <numeric>

namespace plateau::reference {

void CoolingGraph::spread_marks_backwards() {
  std::sort(steps_.begin(), steps_.end());
  std::vector<std::uint32_t> changed(states_.size());
  std::iota(changed.begin(), changed.end(), 0U);
  while (!changed.empty()) {
    const std::uint32_t target = changed.back();
    changed.pop_back();
    for (auto step = std::lower_bound(steps_.begin(), steps_.end(), std::pair(target, 0U));
         step != steps_.end() && step->first == target; ++step) {
      unsigned& marks = states_[step->second].marks;
      if ((states_[target].marks & ~marks) == 0) continue;
      marks |= states_[target].marks;
      changed.push_back(step->second);
    }
  }
}

Traps CoolingGraph::find_traps() && {
  spread_marks_backwards();
  Traps traps;
  for (std::size_t state = 0; state < states_.size(); ++state) {
    const auto [bound, marks] = states_[state];
    for (std::size_t monitor = 0; monitor < kMaxMonitors; ++monitor) {
      if ((marks & (1U << monitor)) != 0) continue;
      const Suspect suspect = {bound, state, monitor};
      if (!traps.possible) traps.possible = suspect;
      if (!traps.unexcused && (marks & kAssumed) == 0) traps.unexcused = suspect;
      if (!traps.certain && (marks & (kAssumed | kUnexplored)) == 0) traps.certain = suspect;
    }
  }
  return traps;
}

}  // namespace plateau::reference
