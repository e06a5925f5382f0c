// The successors of global states under reduction, one state at a time.
//
// From each state it takes the steps of a persistent set, or else all. Each step grows into a
// stride: the steps that it enables follow at once, as long as they go alone and leave no choice.
// Only the state at the end of a stride is a successor.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/reduction/persistent_set.h"
#include "engine/steps/expansion.h"

namespace plateau::engine {

class Strides {
 public:
  void use(const System& system, const StateCodec& codec, Rules rules, Expansion& out);
  // Expands the first few states, at least one, and returns how many.
  Row expand(std::span<const Key> states);

 private:
  enum class Taken : std::uint8_t { No, Yes, AndFailed };

  bool has_enough() const { return rules_.first_only && out_->drafts.count() > drafts_before_; }
  void expand_state(Row row);
  bool goes_alone(const Party& party, const Delivery& delivery) const;
  bool take_lone_dequeue();
  bool take_persistent_set(Row row);
  bool take_all_steps(Row row);
  void take_moves(Party& party, Row row, bool only_unblocked);
  void take_dequeue(Party& party, const Delivery& delivery, std::size_t next_change);

  Taken take(Party& party, const Move& move);
  bool dequeue(Party& party, const Delivery& delivery, QueueIndex rest);
  void go_on(std::size_t next_change);
  Taken take_only_move(Party& party);
  bool is_new_fork();
  void finish();
  void forget_since(std::size_t changes, std::size_t steps);

  const StateCodec* codec_ = nullptr;
  Reduction* reduction_ = nullptr;
  Rules rules_;
  Expansion* out_ = nullptr;
  std::uint32_t drafts_before_ = 0;  // Those of earlier states.
  Situation situation_;
  PersistentSet candidate_;
  PersistentSet best_;
  PersistentSet in_stride_;
  std::vector<Party*> senders_;  // Those that a set may grow from.
  std::vector<Label> trail_;     // The steps of the stride so far.
  std::vector<std::vector<Cell>> forks_;
};

}  // namespace plateau::engine
