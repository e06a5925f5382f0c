// The successors of global states, by table look-ups alone: the inner loop of every search.
//
// It takes a batch of states, and does one small job for one machine in all of them before the
// next, as a column store runs a query (Boncz, Zukowski and Nes, "MonetDB/X100", CIDR 2005). Such
// loops have few branches to mispredict, and their cache misses overlap.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/search/lone_agents.h"
#include "engine/search/survey.h"
#include "engine/store/drafts.h"

namespace plateau::engine {

constexpr std::uint32_t kUnbounded = UINT32_MAX;

enum class Scope : std::uint8_t {
  AllSteps,
  UnblockedSends,  // What the state gains from the last raise of the bound.
  Dequeues,
};

// The step that led to a successor.
struct Label {
  Row source;
  Automaton& machine;
  LocalIndex from;
  const Move* move;        // Null for a dequeue.
  std::uint32_t position;  // Of the message that a dequeue takes.
  QueueIndex rest;         // What a dequeue leaves.
};

// One for each thread. It keeps its buffers from one use to the next.
class Successors {
 public:
  struct Rules {
    std::uint32_t bound = kUnbounded;
    Scope scope = Scope::AllSteps;
    bool labelled = false;
  };

  // For the states that the codec holds now.
  void use(const System& system, const StateCodec& codec, Rules rules);

  // Expands the first few states, at least one, and returns how many. The rest of this class tells
  // of those. The successors of one state come in the same order on every run.
  Row expand(std::span<const Key> states);

  // kMisfit where the codec cannot hold a successor.
  std::span<const Key> keys() const { return keys_; }
  // If the rules ask for them: one for each key.
  std::span<const Label> labels() const { return labels_; }

  // These states have no successors.
  const std::vector<Row>& errors() const { return errors_; }
  const std::vector<Row>& over_limit() const { return over_limit_; }
  // Whether a greater bound would change the successors.
  bool is_blocked(Row row) const { return blocked_[row]; }

 private:
  // The moves that a machine has yet to take in one state.
  struct Turn {
    const Move* move;
    std::uint32_t left;
    Row row;
  };
  using Turns = std::array<Turn, kMaxRows + 1>;

  bool try_expand(std::span<const Key> states);
  void take_dequeues(Agent& agent);
  void take_inner_dequeue(const Agent& agent, Row row, const Delivery& delivery);
  bool take_moves(const Agent& agent, const Rows& rows, Scope scope);
  bool take_unblocked_sends(Agent& agent);
  void take_sends(const Agent& agent, std::span<const Turn> sends);
  void take_other_move(const Agent& agent, Row row, const Move& move);
  bool monitors_accept(const Agent& agent, Row row, const Move& move) const;
  void notify_monitors(const Agent& agent, Row row, const Move& move, std::uint32_t draft);
  void find_ends();

  Reduction* reduction_ = nullptr;
  const StateCodec* codec_ = nullptr;
  Rules rules_;
  std::size_t most_rows_ = kMaxRows;
  Survey survey_;
  Drafts drafts_;
  LoneAgents lone_;
  std::array<bool, kMaxRows> can_move_;
  std::array<bool, kMaxRows> blocked_;
  std::span<const Key> keys_;
  std::vector<Label> labels_;
  std::vector<Row> errors_;
  std::vector<Row> over_limit_;
};

}  // namespace plateau::engine
