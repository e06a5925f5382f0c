// The machines' queue automata, built lazily from a Model and cached.
//
// Each machine gets a slot, and numbers its own local states from 1, so that a global state packs
// into few bits. Lookups are lock-free; the model is asked only on a miss, and outside any lock.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "engine/automata/local_indexes.h"
#include "engine/cell.h"
#include "engine/concurrent/memo_table.h"
#include "engine/model.h"
#include "support/containers/page_arena.h"
#include "support/containers/stable_array.h"

namespace plateau::engine {

constexpr Slot kMaxMachines = 2048;
constexpr LocalIndex kRefused = 0;
constexpr std::uint16_t kNoAudience = 0;

// A LocalInfo as bits, so that those of all machines can be joined in one pass.
constexpr unsigned kRunning = 1;
constexpr unsigned kWaiting = 2;
constexpr unsigned kWakesByItself = 4;  // Waiting, and may have null steps.
constexpr unsigned kFailed = 8;
constexpr unsigned kOverLimit = 16;
constexpr unsigned kMustNotEnd = 32;
constexpr unsigned kMaySend = 64;
constexpr unsigned kMidBlock = 128;

// A Step in the engine's numbering.
struct Move {
  // For a send that may be dropped: see Automaton::ignored().
  std::uint32_t ignorable() const { return ignorable_width == 0 ? 0 : 1U << (ignorable_width - 1); }

  StepKind kind = StepKind::Local;
  bool guarded = false;  // An assumed count or queue size may disable this send.
  std::uint16_t target = 0;
  LocalIndex next = 0;
  union {
    MessageId message = 0;
    LocalIndex started;  // Of a Create.
  };
  std::uint16_t audience = kNoAudience;  // The monitors, for Automaton::audience().
  std::uint8_t ignorable_width = 0;
};

// A message for a machine in one of its local states.
struct Arrival {
  LocalIndex from;
  MessageId message;
};

// What one machine is known to show to one monitor, in the order it was learnt.
struct Shown {
  static constexpr std::size_t kMostMessages = 256;

  Slot monitor = 0;
  std::vector<MessageId> messages;  // Complete unless there are more than kMostMessages.
};

class Automata;

// One machine's automaton.
class Automaton {
 public:
  Automaton(Automata& owner, Slot slot, MachineId id);

  Slot slot() const { return slot_; }
  MachineId id() const { return id_; }
  const MachineInfo& info() const { return info_; }

  std::uint32_t local_count() const { return locals_.size(); }
  LocalIndex index_of(LocalId id);
  LocalId id_of(LocalIndex local) const { return locals_[local].id; }
  unsigned traits(LocalIndex local) const { return locals_[local].traits; }
  std::uint32_t ignored(LocalIndex local) const { return locals_[local].ignored; }
  // The traits, packed densely, for the local states known at the last Automata::refresh().
  std::span<const std::uint8_t> known_traits() const {
    return {static_cast<const std::uint8_t*>(known_traits_.data()), known_trait_count_};
  }
  unsigned union_of_known_traits() const { return union_of_known_traits_; }
  // For Reduction to remember its analysis in. Starts as 0.
  std::atomic<std::uint16_t>& note(LocalIndex local) { return locals_[local].note; }

  std::span<const Move> moves(LocalIndex from) {
    Local& local = locals_[from];
    const Move* first = local.moves.load(std::memory_order_acquire);
    if (first == nullptr) [[unlikely]] {
      learn_moves({&from, 1});
      first = local.moves.load(std::memory_order_acquire);
    }
    return {first, local.move_count};
  }

  // Whether, in each local state so far, moves that come together are unguarded sends to one
  // target.
  bool chooses_only_messages() const {
    return chooses_only_messages_.load(std::memory_order_relaxed);
  }

  // Null if they have not been needed yet.
  const Move* known_moves(LocalIndex from) const {
    return locals_[from].moves.load(std::memory_order_relaxed);
  }
  void prefetch(LocalIndex local) const { __builtin_prefetch(&locals_[local]); }

  const std::vector<Slot>& audience(const Move& move) const { return audiences_[move.audience]; }

  // The state after taking the message, or kRefused.
  LocalIndex receive(LocalIndex from, MessageId message);
  // Its answers so far, by MemoTable::pair(from, message).
  MemoTable::Shortcut known_reactions() const { return reactions_.shortcut(); }

  // With so many, most are seldom met, and it pays to call the next two before moves() and
  // receive(): they learn many answers at once, so that cache misses overlap and locks are shared.
  // Ask only for what will be needed, since it counts as work.
  bool has_many_locals() const { return known_trait_count_ >= kFewLocals; }
  // It leaves the rest once it has learnt `most` moves.
  void prepare_moves(std::span<const LocalIndex> from, std::size_t most);
  void prepare_reactions(std::span<const Arrival> arrivals);

 private:
  friend class Automata;

  static constexpr LocalIndex kFewLocals = 1 << 13;
  static constexpr std::size_t kMostAtOnce = LocalIndexes::kMostAtOnce;

  struct Local {
    std::atomic<const Move*> moves{nullptr};  // Null until they are first needed.
    std::uint32_t move_count = 0;
    LocalId id = 0;
    std::uint8_t traits = 0;
    std::atomic<std::uint8_t> first_reaction_uses{0};
    std::atomic<std::uint16_t> note{0};
    std::uint32_t ignored = 0;
    // MemoTable::pair(message, the state after it), or 0. See receive().
    std::atomic<std::uint64_t> first_reaction{0};
  };

  LocalIndex add_locals(std::span<const LocalId> ids);
  void index_all(std::span<const LocalId> ids, LocalIndex* indexes);
  void take_in_traits();

  // For the first few, at least one. Answers with what the model gave.
  const StepLists& learn_moves(std::span<const LocalIndex> from);
  void translate(std::span<const Step> steps, std::vector<Move>& moves);
  Move translate(const Step& step);
  std::uint16_t audience_of(const std::vector<MachineId>& monitors);
  void note_targets(std::span<const Move> moves);
  void note_shown(Slot monitor, MessageId message);

  // Or MemoTable::kMissing.
  LocalIndex known_reaction(Arrival arrival) const;
  void learn_reactions(std::span<const Arrival> arrivals, LocalIndex* answers);
  LocalIndex reuse_first_reaction(LocalIndex from, MessageId message, LocalIndex answer);

  StableArray<Local> locals_;
  MemoTable reactions_;
  PageBuffer known_traits_{0};
  std::size_t known_trait_count_ = 0;
  std::size_t known_trait_room_ = 0;
  unsigned union_of_known_traits_ = 0;
  std::atomic<bool> chooses_only_messages_ = true;
  StableArray<std::vector<Slot>> audiences_;
  MemoTable longer_audiences_;  // From an audience and one more monitor.
  Automata& owner_;
  Slot slot_;
  MachineId id_;
  MachineInfo info_;

  alignas(64) std::mutex moves_mutex_;
  PageArena move_arena_;
  std::uint64_t move_total_ = 0;
  std::atomic<std::uint64_t> first_reactions_ = 0;  // That are not in the table too.
  std::vector<Slot> targets_;
  std::vector<Shown> shown_;
};

class Automata {
 public:
  explicit Automata(Model& model);

  Model& model() const { return model_; }
  Automaton& operator[](Slot slot) const { return *machines_[slot]; }

  // Throws LimitReached past kMaxMachines.
  Slot slot_of(MachineId id);

  // The first state, by slot.
  const std::vector<Start>& starts() const { return starts_; }

  // The machines known at the last refresh(), by creation path. Slots are handed out in a
  // race, so every choice between machines follows this order.
  const std::vector<Automaton*>& order() const { return order_; }

  static bool precedes(const Automaton& first, const Automaton& second);

  // None of the rest may run beside a search.
  // Takes in the machines and local states learnt since the last call.
  void refresh();
  // How many answers the model has given.
  std::uint64_t interpretations() const;
  // What they have cost it, beyond a constant each. This one may be asked beside a search.
  std::uint64_t effort() const { return effort_.load(std::memory_order_relaxed); }
  // The machines that some known move of `sender` sends to, and the monitors that see one, in the
  // order they were learnt.
  const std::vector<Slot>& targets_of(Slot sender) const { return machines_[sender]->targets_; }
  const std::vector<Shown>& shown_by(Slot machine) const { return machines_[machine]->shown_; }

 private:
  friend class Automaton;

  Model& model_;
  LocalIndexes indexes_;
  MemoTable slots_;
  std::mutex machines_mutex_;
  std::vector<std::unique_ptr<Automaton>> machines_;
  Slot machine_count_ = 0;
  std::vector<Automaton*> order_;
  std::vector<Start> starts_;
  alignas(64) std::atomic<std::uint64_t> effort_ = 0;
};

}  // namespace plateau::engine
