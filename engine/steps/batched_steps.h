// All successors of global states, by table look-ups alone: the inner loop of a plain search.
//
// It takes a batch of states, and does one small job for one machine in all of them before the
// next, as a column store runs a query (Boncz, Zukowski and Nes, "MonetDB/X100", CIDR 2005). Such
// loops have few branches to mispredict, and their cache misses overlap.
#pragma once

#include <array>
#include <span>

#include "engine/steps/diamonds.h"
#include "engine/steps/expansion.h"
#include "engine/steps/survey.h"

namespace plateau::engine {

class BatchedSteps {
 public:
  void use(const System& system, const StateCodec& codec, Rules rules, Expansion& out);
  // Expands the first few states, at least one, and returns how many.
  Row expand(std::span<const Key> states, std::span<const Note> notes);

 private:
  // The moves that a machine has yet to take in one state.
  struct Turn {
    const Move* move;
    std::uint32_t left;
    Row row;
  };
  using Turns = std::array<Turn, kMaxRows + 1>;

  bool try_expand(std::span<const Key> states);
  bool take_first_steps();
  void take_dequeues(Agent& agent);
  void count_known_dequeues(Agent& agent);
  void take_inner_dequeue(const Agent& agent, Row row, Delivery delivery);
  bool take_moves(const Agent& agent);
  template <class Take>
  static void in_rounds(std::span<Turn> turns, const Take& take);
  void take_round(const Agent& agent, std::span<const Turn> turns);
  void take_alike(const Agent& agent, std::span<const Turn> turns);
  void take_local_steps(const Agent& agent, std::span<const Turn> turns);
  void take_sends(const Agent& agent, const Agent& target, std::span<const Turn> turns);
  void draft_sends(const Agent& agent, const Agent& target, std::span<const Turn> turns);
  bool may_leave_out(const Agent& agent, const Agent& queue_owner) const;
  void note_new_drafts(Note note);
  void prepare_monitors(const Agent& agent, std::span<const Turn> turns) const;
  void take_other_move(const Agent& agent, Row row, const Move& move);
  bool monitors_accept(const Agent& agent, Row row, const Move& move) const;
  void notify_monitors(const Agent& agent, Row row, const Move& move, std::uint32_t draft);
  void find_ends();

  const StateCodec* codec_ = nullptr;
  Rules rules_;
  Expansion* out_ = nullptr;
  std::size_t most_rows_ = kMaxRows;
  bool takes_whole_turns_ = false;  // What holds for the first move of a turn holds for the rest.
  Survey survey_;
  Diamonds diamonds_;
  std::array<bool, kMaxRows> can_move_;
};

}  // namespace plateau::engine
