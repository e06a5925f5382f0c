// Facts, by number, of which some hold and some imply others.
#pragma once

#include <cstddef>
#include <vector>

namespace plateau::frontend {

class Implications {
 public:
  using Fact = std::size_t;

  void imply(Fact cause, Fact effect) {
    if (holds(cause)) return establish(effect);
    if (cause >= effects_.size()) effects_.resize(cause + 1);
    effects_[cause].push_back(effect);
  }

  void establish(Fact fact) {
    for (std::vector<Fact> todo{fact}; !todo.empty();) {
      const Fact next = todo.back();
      todo.pop_back();
      if (holds(next)) continue;
      if (next >= holds_.size()) holds_.resize(next + 1);
      holds_[next] = true;
      if (next >= effects_.size()) continue;
      todo.insert(todo.end(), effects_[next].begin(), effects_[next].end());
    }
  }

  bool holds(Fact fact) const { return fact < holds_.size() && holds_[fact]; }

 private:
  std::vector<std::vector<Fact>> effects_;
  std::vector<bool> holds_;
};

}  // namespace plateau::frontend
