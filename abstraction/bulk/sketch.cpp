#include "abstraction/bulk/sketch.h"

#include <algorithm>

namespace plateau::abstraction::bulk {
namespace {

std::uint32_t copies_in(const std::vector<Letter>& letters, Letter letter) {
  return static_cast<std::uint32_t>(std::count(letters.begin(), letters.end(), letter));
}

void erase_first(std::vector<Letter>& letters, Letter letter) {
  letters.erase(std::find(letters.begin(), letters.end(), letter));
}

}  // namespace

Sketch::Sketch(std::span<const std::uint32_t> code) {
  const std::span<const Letter> ordered = code.subspan(1, code[0]);
  const std::span<const Letter> loose = code.subspan(1 + ordered.size());
  ordered_.assign(ordered.begin(), ordered.end());
  loose_.assign(loose.begin(), loose.end());
}

std::vector<std::uint32_t> Sketch::encode() const {
  std::vector<std::uint32_t> code;
  code.reserve(1 + ordered_.size() + loose_.size());
  code.push_back(static_cast<std::uint32_t>(ordered_.size()));
  code.insert(code.end(), ordered_.begin(), ordered_.end());
  code.insert(code.end(), loose_.begin(), loose_.end());
  return code;
}

void Sketch::append(Letter letter, Copies kept) {
  ordered_.push_back(letter);
  if (copies_in(ordered_, letter) <= kept.ordered) return;
  erase_first(ordered_, letter);
  if (copies_in(loose_, letter) > kept.counted) return;
  loose_.insert(std::upper_bound(loose_.begin(), loose_.end(), letter), letter);
}

std::vector<Sketch::Dequeue> Sketch::dequeues(const std::function<bool(Letter)>& is_accepted,
                                              const std::function<Copies(Letter)>& kept) const {
  std::vector<Dequeue> found;
  const auto first = std::find_if(ordered_.begin(), ordered_.end(), is_accepted);
  if (first != ordered_.end() && copies_in(loose_, *first) == 0) {
    found.push_back({*first, *this});
    erase_first(found.back().rest.ordered_, *first);
  }
  for (auto loose = loose_.begin(); loose != loose_.end();
       loose = std::upper_bound(loose, loose_.end(), *loose)) {
    if (!is_accepted(*loose)) continue;
    found.push_back({*loose, *this});
    erase_first(found.back().rest.loose_, *loose);
    if (copies_in(loose_, *loose) > kept(*loose).counted) found.push_back({*loose, *this, true});
  }
  return found;
}

std::uint32_t Sketch::least(const std::function<bool(Letter)>& is_wanted) const {
  return static_cast<std::uint32_t>(std::count_if(ordered_.begin(), ordered_.end(), is_wanted) +
                                    std::count_if(loose_.begin(), loose_.end(), is_wanted));
}

}  // namespace plateau::abstraction::bulk
