// The reachable states of a system of levels, as a decision diagram.
//
// This is saturation (Ciardo, Lüttgen and Siminiceanu, TACAS 2001), with values discovered on the
// way (Ciardo, Marmorstein and Siminiceanu, TACAS 2003). A node is saturated if it is closed under
// all that touches only its level and those below. Only saturated nodes are stored, and their
// unions are saturated too.
//
// Events are discovered on the way as well: each node knows those that start in it and reach above
// it, so only these are tried. One node a level is under construction at any time. It stays on that
// level's bench during a pause, so the work goes on where it stopped.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "abstraction/diagram/events.h"
#include "abstraction/diagram/forest.h"

namespace plateau::abstraction::diagram {

constexpr Value kDisabled = UINT32_MAX;

struct Move {
  auto operator<=>(const Move&) const = default;

  Event event;  // kNoEvent if it touches no other level.
  Value next;
};

struct Moves {
  std::span<const Move> list;  // Sorted.
  // The value is only a way to those that its moves lead to, which have no events. No action is
  // applied to it, and it is left out of the result.
  bool is_transient = false;
};

// Values are numbered densely. Any method may throw, which ends the saturation for good.
class Rules {
 public:
  virtual ~Rules() = default;

  // Asked of just the values that are reached. Valid until the next call for that level.
  virtual Moves moves(Level level, Value value) = 0;
  // The value after the action, or kDisabled.
  virtual Value react(Level level, Value value, Action action) = 0;
  virtual const Events& events() const = 0;
  virtual std::uint64_t work() const = 0;
};

class Saturation {
 public:
  // The first state is given from level 0 up.
  Saturation(Rules& rules, std::vector<Value> first);

  // Goes on until it has the reachable states, or until work() has passed the limit.
  std::optional<Node> run(std::uint64_t limit);

  const Forest& forest() const { return forest_; }
  // With that of the rules.
  std::uint64_t work() const { return steps_ + forest_.work() + rules_.work(); }
  std::size_t bytes() const;

 private:
  struct Paused {};

  // What is left to do for a value.
  enum class Due : std::uint8_t { Nothing, Events, AllMoves };

  struct Seat {
    Node child = kEmptySet;
    Due due = Due::Nothing;
  };

  struct Task {
    Edge edge;
    Due due;
  };

  struct Bench {
    bool is_busy = false;
    std::size_t edges_done = 0;  // Of the node that is being fired.
    std::vector<Seat> seats;     // By value.
    std::vector<Value> values;
    std::deque<Value> pending;
    std::optional<Task> current;
    std::vector<Edge> draft;
  };

  Node fire(Level above, Node node, LinkIndex chain);
  void fire_edge(Level level, Edge edge, LinkIndex chain);
  Node saturate(Level level);
  void saturate_edge(Level level, Edge edge, Due due);
  Node clear_bench(Level level);
  void add(Level level, Value value, Node child, Due due = Due::AllMoves);
  std::span<const Event> rising_events(Level above, Node node);
  std::uint32_t learn_rising_events(Level level, Node node);
  void pause_if_due();

  Rules& rules_;
  const Events& events_;
  std::vector<Value> first_;
  Forest forest_;
  std::vector<Bench> benches_;
  absl::flat_hash_map<std::pair<Node, LinkIndex>, Node> fired_;
  ListTable<Event> event_sets_;
  std::vector<std::uint32_t> rising_;           // By node: an index into event_sets_.
  std::vector<Event> found_;                    // These three are for learn_rising_events().
  std::vector<std::uint64_t> last_offered_in_;  // By event: in which call.
  std::uint64_t calls_to_learn_ = 0;
  Level levels_done_ = 0;
  Node reached_ = kLeaf;  // From the first state, on the levels that are done.
  std::uint64_t steps_ = 0;
  std::uint64_t limit_ = 0;
};

}  // namespace plateau::abstraction::diagram
