// The abstract system as levels of a diagram: one for each machine, whose values are its cells.
//
// A dequeue is taken as soon as it can be, so a cell that can take one is transient. An atomic
// block is one event.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "abstraction/bulk/blocks.h"
#include "abstraction/bulk/causes.h"
#include "abstraction/bulk/mailbox.h"
#include "abstraction/diagram/saturation.h"
#include "engine/automata/automata.h"

namespace plateau::abstraction::bulk {

// What the rounds of one attempt have learnt. It only grows.
struct Knowledge {
  std::vector<engine::Slot> machines;
  absl::flat_hash_map<engine::Slot, std::unique_ptr<Mailbox>> mailboxes;
  Causes causes;
  bool has_whole_blocks = true;
};

// Thrown when the knowledge has grown so that the levels or events are no longer right.
struct Outdated {};

// Thrown at an error of the abstract system, at a limit of the model, and where guessed messages
// seem to lead to ever new local states.
struct Trouble {
  Place place;
  bool is_runaway = false;
};

class Network final : public diagram::Rules {
 public:
  Network(engine::Automata& automata, Channels& channels, Knowledge& knowledge);

  std::vector<diagram::Value> first_state();

  diagram::Moves moves(diagram::Level level, diagram::Value value) override;
  diagram::Value react(diagram::Level level, diagram::Value value, diagram::Action action) override;
  const diagram::Events& events() const override { return events_; }
  std::uint64_t work() const override { return work_; }
  std::size_t bytes() const;

  // Of a value whose moves were asked for: whether the machine may be unable to move.
  bool may_rest(diagram::Level level, diagram::Value value) const {
    return levels_[level].cells[value].may_rest;
  }
  bool must_not_end(diagram::Level level, diagram::Value value) const;

  // Whether an ambient message was first sent after the moves of a cell that it changes were given.
  bool has_missed_messages();

 private:
  // The first word of an action. The rest are its arguments.
  enum Verb : std::uint32_t { Deliver, Start, Observe, ObserveLater };

  struct Entry {
    engine::Cell cell;
    std::uint32_t first_move = 0;
    std::uint32_t move_count = 0;
    std::uint32_t ambient_known = 0;
    bool is_expanded = false;
    bool is_transient = false;
    bool may_rest = false;
  };

  struct Part {
    engine::Automaton& machine;
    Mailbox& mailbox;
    std::vector<Entry> cells{};
    std::vector<diagram::Move> moves{};
    absl::flat_hash_map<std::pair<engine::LocalIndex, engine::QueueIndex>, diagram::Value> values{};
    absl::flat_hash_map<std::pair<diagram::Value, diagram::Action>, diagram::Value> reactions{};
  };

  diagram::Value value_of(Part& part, engine::Cell cell);
  diagram::Level level_of(engine::Slot slot);
  void expand(diagram::Level level, diagram::Value value);
  void check(const Part& part, engine::Cell cell) const;
  bool add_dequeues(Part& part, engine::Cell cell);
  void add_block(diagram::Level level, engine::Cell cell, const Block& block);
  void add_observers(Place from, const Block& block, std::vector<diagram::Effect>& effects);
  diagram::Value learn_reaction(Part& part, engine::Cell cell, diagram::Action action);
  diagram::Value deliver(Part& part, engine::Cell cell, Letter letter);
  diagram::Value observe(Part& part, engine::Cell cell, std::span<const std::uint32_t> action);
  void note_receipt(const Part& part, engine::LocalIndex from, engine::LocalIndex to, Letter letter,
                    bool is_guess);

  engine::Automata& automata_;
  Knowledge& knowledge_;
  std::vector<Part> levels_;
  absl::flat_hash_map<engine::Slot, diagram::Level> level_indexes_;
  diagram::Events events_;
  diagram::ListTable<std::uint32_t> actions_;
  std::uint64_t work_ = 0;
};

}  // namespace plateau::abstraction::bulk
