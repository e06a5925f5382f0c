// Sources of values that have been found to belong together, and what is known of each such class.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "frontend/condense/marks.h"

namespace plateau::frontend {

// Known::absorb takes in another's.
template <typename Known>
class Classes {
 public:
  ClassId size() const { return static_cast<ClassId>(parents_.size()); }

  ClassId add() {
    parents_.push_back(size());
    known_.emplace_back();
    return parents_.back();
  }

  ClassId root(ClassId id) const {
    while (parents_[id] != id) id = parents_[id];
    return id;
  }

  const Known& operator[](ClassId id) const { return known_[root(id)]; }
  Known& operator[](ClassId id) { return known_[root(id)]; }

  void merge(ClassId one, ClassId other) {
    const ClassId kept = std::min(root(one), root(other));
    const ClassId gone = std::max(root(one), root(other));
    if (kept == gone) return;
    known_[kept].absorb(std::exchange(known_[gone], {}));
    parents_[gone] = parents_[one] = parents_[other] = kept;
  }

 private:
  std::vector<ClassId> parents_;
  std::vector<Known> known_;
};

}  // namespace plateau::frontend
