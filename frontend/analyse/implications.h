// Facts, by number, of which some hold and some imply others.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace plateau::frontend {

class Implications {
 public:
  using Fact = std::size_t;

  void imply(Fact cause, Fact effect) {
    if (holds(cause)) return establish(effect);
    if (cause >= newest_.size()) newest_.resize(cause + 1, kNone);
    links_.push_back({effect, std::exchange(newest_[cause], links_.size())});
  }

  void establish(Fact fact) {
    for (todo_.push_back(fact); !todo_.empty();) {
      const Fact next = todo_.back();
      todo_.pop_back();
      if (holds(next)) continue;
      if (next >= holds_.size()) holds_.resize(next + 1);
      holds_[next] = true;
      if (next >= newest_.size()) continue;
      for (std::size_t link = newest_[next]; link != kNone; link = links_[link].older)
        todo_.push_back(links_[link].effect);
    }
  }

  bool holds(Fact fact) const { return fact < holds_.size() && holds_[fact]; }

 private:
  static constexpr std::size_t kNone = SIZE_MAX;

  struct Link {
    Fact effect;
    std::size_t older;  // Of the same cause.
  };

  std::vector<std::size_t> newest_;  // By cause.
  std::vector<Link> links_;
  std::vector<Fact> todo_;
  std::vector<bool> holds_;
};

}  // namespace plateau::frontend
