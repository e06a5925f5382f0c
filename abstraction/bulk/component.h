// One level of the diagram: the cells of a machine or of a wire, and what happens to each by
// itself.
//
// A dequeue is taken as soon as it can be, so a cell that can take one is transient.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "abstraction/bulk/knowledge.h"
#include "abstraction/diagram/saturation.h"
#include "engine/automata/automata.h"

namespace plateau::abstraction::bulk {

// The first word of an action. The rest are its arguments.
enum Verb : std::uint32_t {
  Deliver,       // A letter.
  Take,          // A letter, from a wire.
  TakeGuess,     // Likewise, but it may not have been there.
  Start,         // A local state.
  Observe,       // Messages.
  ObserveLater,  // Likewise, but none is from the first step of its block.
};

class Component {
 public:
  // A wire leads to the machine. Its cells have a queue and no local state.
  Component(engine::Automaton& machine, Mailbox& mailbox, Knowledge& knowledge, bool is_wire)
      : machine_(machine), mailbox_(mailbox), knowledge_(knowledge), is_wire_(is_wire) {}

  engine::Automaton& machine() const { return machine_; }
  Mailbox& mailbox() const { return mailbox_; }
  bool is_wire() const { return is_wire_; }

  diagram::Value value_of(engine::Cell held);
  engine::Cell cell(diagram::Value value) const { return entries_[value].cell; }

  // For a monitor.
  bool is_hot(diagram::Value value, engine::Model& model) const {
    return model.heat(machine_.id_of(cell(value).local)) == engine::Heat::Hot;
  }

  bool is_expanded(diagram::Value value) const { return entries_[value].is_expanded; }
  // Checks the cell and adds its dequeues. True if the machine's steps are to be added too.
  bool begin_moves(diagram::Value value);
  void add_move(diagram::Event event, engine::Cell next);
  void end_moves(diagram::Value value, bool has_steps);
  diagram::Moves moves(diagram::Value value) const {
    const Entry& entry = entries_[value];
    return {std::span(moves_).subspan(entry.first_move, entry.move_count), entry.is_transient};
  }
  // Whether it may be unable to move, if its wires are empty.
  bool may_rest(diagram::Value value) const { return entries_[value].may_rest; }
  // Of all the local states that it has been in.
  bool has_what_must_not_end() const { return (traits_ & engine::kMustNotEnd) != 0; }
  bool has_cut_block() const { return (traits_ & engine::kMidBlock) != 0; }

  diagram::Value after(diagram::Value value, std::span<const std::uint32_t> action);

  // Whether an ambient message was first sent after the moves of a cell that it changes were given.
  bool has_missed_messages();
  bool may_be_obliged();
  std::size_t bytes() const;

 private:
  struct Entry {
    engine::Cell cell;
    std::uint32_t first_move = 0;
    std::uint32_t move_count = 0;
    std::uint32_t ambient_known = 0;
    bool is_expanded = false;
    bool is_transient = false;
    bool may_rest = false;
  };

  bool is_waiting(engine::LocalIndex local) const {
    return (machine_.traits(local) & engine::kWaiting) != 0;
  }
  void check(engine::Cell from) const;
  bool add_dequeues(engine::Cell from);
  diagram::Value deliver(engine::Cell from, Letter letter);
  diagram::Value take(engine::Cell from, Letter letter, bool is_guess);
  diagram::Value observe(engine::Cell from, std::span<const std::uint32_t> action);
  void note_receipt(engine::LocalIndex from, engine::LocalIndex to, Letter letter, bool is_guess);

  engine::Automaton& machine_;
  Mailbox& mailbox_;
  Knowledge& knowledge_;
  bool is_wire_;
  unsigned traits_ = 0;
  std::vector<Entry> entries_;
  std::vector<diagram::Move> moves_;
  absl::flat_hash_map<std::pair<engine::LocalIndex, engine::QueueIndex>, diagram::Value> values_;
};

}  // namespace plateau::abstraction::bulk
