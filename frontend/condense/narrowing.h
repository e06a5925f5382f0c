// Narrows wide choices to a few representatives, on the strength of what earlier searches have
// shown, and checks that this search shows nothing more. Safe for many threads.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "frontend/condense/classes.h"
#include "frontend/condense/representatives.h"

namespace plateau::frontend {

// A choice, and the call that it is made in.
using DrawOrigin = std::pair<Address, Address>;

struct DrawLessons {
  std::map<DrawOrigin, ClassId> origins;
  Classes<DrawFacts> classes;
};

struct Draw {
  DrawOrigin origin;
  Range range;
  const Value* avoided = nullptr;  // The collection, if it seeks a value that is not in it.
};

class Narrowing {
 public:
  Narrowing(const Code& code, DrawLessons lessons);

  bool is_given_up(DrawOrigin origin) const;
  // The values to try. None if all are.
  std::vector<std::int64_t> offer(const MachineState& state, const Draw& draw);
  // The value, marked unless it stands for itself alone.
  Value take(MachineState& state, const Draw& draw, std::int64_t value);

  void use(const Value& drawn, Address address);
  void compare(const Value& left, const Value& right, Relation relation, Address address);

  bool has_missed() const { return has_missed_; }
  bool has_narrowed() const { return has_narrowed_; }
  // With what this search has shown. No search may be running.
  DrawLessons lessons() const;

 private:
  std::optional<ClassId> class_of(DrawOrigin origin);
  const Representatives& known(ClassId id) const {
    return id < known_.size() ? known_[id] : unknown_;
  }
  EarlierDraws earlier_draws(const MachineState& state, ClassId id) const;
  void check_fresh(const MachineState& state, const Draw& draw, ClassId id);
  void count_draw(MachineState& state, const Draw& draw, ClassId id, std::int64_t value);
  void meet_plain(const Value& drawn, const Value& plain);
  void give_up(ClassId id, DataObstacle obstacle);

  template <typename Change>
  void learn(ClassId id, const Change& change) {
    const std::scoped_lock lock(mutex_);
    change(learnt_.classes[id]);
    has_missed_ = true;
  }

  const Code& code_;
  Marks marks_;
  bool needs_symmetry_;
  const DrawLessons given_;
  std::vector<Representatives> known_;
  const DrawFacts no_facts_;
  Representatives unknown_{no_facts_};
  std::mutex mutex_;
  DrawLessons learnt_;
  std::atomic<bool> has_missed_{false};
  std::atomic<bool> has_narrowed_{false};
};

}  // namespace plateau::frontend
