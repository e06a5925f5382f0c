// Keeps counters small by shifting all those of a class in a machine down together, and checks that
// the program could not have told. Safe for many threads.
//
// Each machine has its own shift, which it does not know: only whether it is above zero. A message
// therefore carries a counter as its distance from the last one in a message of the same event from
// the same sender, which both machines have noted. Such messages are taken in the order sent.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>

#include "frontend/condense/classes.h"
#include "frontend/condense/obstacle.h"
#include "frontend/interpret/interpreter.h"

namespace plateau::frontend {

struct CounterFacts {
  std::int64_t floor = 2;  // The least counter of a machine is shifted down to this.
  std::uint32_t raises = 0;
  std::optional<DataObstacle> obstacle;

  void absorb(const CounterFacts& other);
};

using CounterLessons = Classes<CounterFacts>;  // By index into Sites::counters.

class Shifting {
 public:
  Shifting(const Code& code, CounterLessons lessons);

  // The result of one of Sites::counters from unmarked operands.
  Value count(const MachineState& state, ClassId site, Value sum) const;
  bool is_given_up(ClassId site) const { return given_[site].obstacle.has_value(); }
  // The result of Add or Subtract with a counter. Nothing if that needs the very values.
  std::optional<Value> offset(Op op, const Value& left, const Value& right) const;

  void use(const MachineState& state, const Value& counter);
  // One of them at least is a counter.
  void compare(const MachineState& state, const Value& left, const Value& right);

  void rest(MachineState& state);
  void hand_over(MachineState& state, Operation& operation);
  void take_over(MachineState& state, EventIndex event, Value& payload);

  bool has_missed() const { return has_missed_; }
  bool has_shifted() const { return has_shifted_; }
  bool has_counters() const;
  // With what this search has shown. No search may be running.
  CounterLessons lessons() const;

 private:
  using ByTag = std::map<std::uint32_t, std::int64_t>;

  static bool is_shifted(const MachineState& state, std::uint32_t tag);
  ByTag first_counters(const Value& value) const;
  // Answers with the bases of the channel, and notes the new ones.
  ByTag advance(MachineState& state, std::uint64_t channel, const ByTag& firsts,
                bool are_distances);
  void add(Value& value, const ByTag& amounts) const;
  void check_sorted(const MachineState& state, const Value& value);
  void raise_floor(const MachineState& state, std::uint32_t tag, std::int64_t above);

  const Code& code_;
  Marks marks_;
  const CounterLessons given_;
  std::mutex mutex_;
  CounterLessons learnt_;
  std::map<ClassId, DataObstacle> raised_;
  std::atomic<bool> has_missed_{false};
  std::atomic<bool> has_shifted_{false};
};

}  // namespace plateau::frontend
