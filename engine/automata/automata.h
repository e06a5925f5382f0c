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
#include <string>
#include <utility>
#include <vector>

#include "engine/concurrent/memo_table.h"
#include "engine/concurrent/stable_array.h"
#include "engine/model.h"

namespace plateau::engine {

using Slot = std::uint32_t;
using LocalIndex = std::uint32_t;

constexpr Slot kMaxMachines = 2048;
constexpr LocalIndex kNotCreated = 0;
constexpr LocalIndex kRefused = 0;

// A Step in the engine's numbering.
struct Move {
  StepKind kind = StepKind::Local;
  bool guarded = false;  // An assumed count or queue size may disable this send.
  LocalIndex next = 0;
  Slot target = 0;
  MessageId message = 0;
  LocalIndex started = 0;
  std::vector<Slot> monitors;
};

struct LocalState {
  LocalId id = 0;
  LocalInfo info{.status = Status::Halted};
  std::atomic<std::uint8_t> reduction_note{0};  // For Reduction to remember its analysis.
  std::uint32_t move_count = 0;
  std::atomic<const Move*> moves{nullptr};  // Null until they are first needed.
};

class Automata;

// One machine's automaton.
class Automaton {
 public:
  Automaton(Automata& owner, Slot slot, MachineId id);

  Slot slot() const { return slot_; }
  MachineId id() const { return id_; }
  const MachineInfo& info() const { return info_; }

  LocalState& local(LocalIndex index) const { return locals_[index]; }
  std::uint32_t local_count() const { return locals_.size(); }
  LocalIndex index_of(LocalId id);

  std::span<const Move> moves(LocalState& from) {
    const Move* first = from.moves.load(std::memory_order_acquire);
    if (first == nullptr) [[unlikely]] {
      first = learn_moves(from);
    }
    return {first, from.move_count};
  }

  // The state after taking the message, or kRefused.
  LocalIndex receive(LocalIndex from, MessageId message) {
    const LocalIndex known = reactions_.find(MemoTable::pair(from, message));
    return known != MemoTable::kMissing ? known : learn_reaction(from, message);
  }

  // How many answers the model has given. Not while a search runs.
  std::uint64_t interpretations() const { return reactions_.size() + move_total_; }

 private:
  friend class Automata;

  const Move* learn_moves(LocalState& from);
  LocalIndex learn_reaction(LocalIndex from, MessageId message);
  Move translate(const Step& step);

  Automata& owner_;
  Slot slot_;
  MachineId id_;
  MachineInfo info_;
  StableArray<LocalState> locals_;
  MemoTable indexes_;
  MemoTable reactions_;

  std::mutex moves_mutex_;
  std::vector<std::vector<Move>> move_lists_;
  std::uint64_t move_total_ = 0;
  std::vector<Slot> targets_;
};

class Automata {
 public:
  explicit Automata(Model& model);

  Model& model() const { return model_; }
  Automaton& operator[](Slot slot) const { return *machines_[slot]; }

  // Throws LimitReached past kMaxMachines.
  Slot slot_of(MachineId id);

  // The machines of the first state, and their local states.
  const std::vector<std::pair<Slot, LocalIndex>>& starts() const { return starts_; }

  // The machines known at the last update_order(), by creation path. Slots are handed out in a
  // race, so every choice between machines follows this order.
  const std::vector<Automaton*>& order() const { return order_; }
  static bool precedes(const Automaton& first, const Automaton& second);

  // None of these may run beside a search.
  void update_order();
  std::uint64_t interpretations() const;
  // The machines that some known move of `sender` sends to, in the order they were learnt.
  const std::vector<Slot>& targets_of(Slot sender) const { return machines_[sender]->targets_; }

 private:
  Model& model_;
  MemoTable slots_;
  std::vector<std::unique_ptr<Automaton>> machines_;
  Slot machine_count_ = 0;
  std::vector<Automaton*> order_;
  std::vector<std::pair<Slot, LocalIndex>> starts_;
};

}  // namespace plateau::engine
