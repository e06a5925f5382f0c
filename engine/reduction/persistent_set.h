// Finds machines whose steps are enough: whatever the others do before one of these moves commutes
// with it (Godefroid's persistent sets, grown as Valmari's stubborn sets are, a machine at a time).
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/reduction/reduction.h"
#include "engine/reduction/situation.h"

namespace plateau::engine {

class PersistentSet {
 public:
  enum class Outcome : std::uint8_t {
    Found,
    None,
    NeedsRoom,  // There would be one if a queue could be longer.
  };

  // A quick test that grow() would find none, given machines that no set can have.
  static bool is_hopeless(Situation& situation, const Party& seed, const Move& move,
                          Parties outsiders) {
    if (move.kind != StepKind::Send) return false;
    const Party& target = situation.at(move.target);
    const bool is_contested =
        (target.senders & outsiders & ~seed.self) != 0 || (&target <= &seed && target.is(kMaySend));
    return is_contested && target.cell.queue != kClosedQueue && !target.only_ignores(move);
  }

  // From a Running machine. `room` is how long a queue may get.
  Outcome grow(Situation& situation, Reduction& reduction, Party& seed, std::size_t most_movers,
               std::uint32_t room);

  // The members that can move.
  std::span<Party* const> movers() const { return movers_; }
  // Tells the reduction that the others' steps are left out.
  void commit() const;

 private:
  bool admit_running(Party& member);
  bool admit_send(const Party& sender, const Move& send, Reduction::Independence independence);
  bool admit_block(const Party& member, Reduction::Watchers watchers);
  bool add_senders(const Party& target, Slot known);

  Situation* situation_ = nullptr;
  Reduction* reduction_ = nullptr;
  std::uint32_t room_ = 0;
  std::uint64_t stamp_ = 0;
  bool needs_room_ = false;
  bool has_block_ = false;
  bool commutes_ = false;  // With what a monitor sees of other machines.
  std::vector<Party*> members_;
  std::vector<Party*> movers_;
  std::vector<std::pair<Slot, Slot>> reliances_;  // For Reduction::rely_on().
};

}  // namespace plateau::engine
