// One global state, unpacked, in which steps can be taken and taken back.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/steps/delivery.h"
#include "engine/steps/system.h"
#include "engine/store/drafts.h"

namespace plateau::engine {

// Some of the first 64 parties of a situation. It only ever serves to give up early.
using Parties = std::uint64_t;

// One machine of a situation. Their addresses follow the order of machines.
struct Party {
  bool is(unsigned trait) const { return (traits & trait) != 0; }
  const Queue& content() const { return (*table)[cell.queue]; }
  std::span<const Move> moves() const { return machine->moves(cell.local); }

  LocalIndex after_receive(MessageId message) const {
    return reactions.find(MemoTable::pair(cell.local, message),
                          [&] { return machine->receive(cell.local, message); });
  }
  Delivery first_accepted() const {
    if (cell.queue == kEmptyQueue) return {};
    return first_delivery(*table, cell.queue,
                          [&](MessageId message) { return after_receive(message); });
  }
  // For one that can take no message.
  bool has_null_step() const { return is(kWakesByItself) && !moves().empty(); }

  // As the target of a send.
  bool forbids(const Move& send) const {
    return send.guarded && table->forbids(cell.queue, send.message);
  }
  QueueIndex after_send(MessageId message) const {
    return sends.find(MemoTable::pair(cell.queue, message),
                      [&] { return table->after_send(cell.queue, message); });
  }
  bool only_ignores(const Move& send) const {
    return (send.ignorable() & droppable) != 0 &&
           (machine->ignored(cell.local) & send.ignorable()) != 0;
  }

  Cell cell;
  unsigned traits = 0;
  std::uint32_t droppable = 0;
  std::uint64_t stamp = 0;  // For whoever collects parties: see Situation::new_stamp().
  Parties self = 0;
  Parties senders = 0;
  LocalIndex known_locals = 0;
  bool is_inspected = false;
  bool minds_order = false;  // A send to it commutes with none of its own steps for sure.
  Automaton* machine;
  QueueTable* table;
  MemoTable::Shortcut reactions;
  MemoTable::Shortcut sends;
  Column local_column;
  Column queue_column;
  const std::uint8_t* known_traits;
};

class Situation {
 public:
  // For the states that the codec holds now.
  void use(const System& system, const StateCodec& codec);
  // At most kMaxRows states.
  const UnpackedKeys& unpack(std::span<const Key> states);
  // Becomes one of them. Returns the union of its machines' traits; a queue in error is kFailed.
  unsigned load(Row row);
  // Fetches what the states after this one will need first, where the tables outgrow the cache.
  void look_ahead(Row row, std::size_t row_count) const;

  std::span<Party> parties() { return parties_; }
  Party& at(Slot slot) { return *by_slot_[slot]; }
  std::size_t machines_created() const;
  Parties running_senders() const { return running_senders_; }
  std::uint64_t new_stamp() { return ++stamp_; }

  // True unless the machine has failed, is over a limit, or has a queue in error.
  bool set(Party& party, Cell cell) {
    if (change_count_ == changes_.size()) [[unlikely]] {
      changes_.resize(2 * change_count_ + 16);
    }
    changes_[change_count_++] = {&party, party.cell, party.traits, running_senders_};
    party.traits = cell.local < party.known_locals ? party.known_traits[cell.local]
                                                   : party.machine->traits(cell.local);
    note_traits(party);
    party.cell = cell;
    return !party.is(kFailed | kOverLimit) &&
           !(party.table->has_errors() && party.content().is_error);
  }
  std::size_t change_count() const { return change_count_; }
  Party& changed(std::size_t change) { return *changes_[change].party; }
  void undo_to(std::size_t count) {
    while (change_count_ > count) {
      const Change& change = changes_[--change_count_];
      change.party->cell = change.cell;
      change.party->traits = change.traits;
      running_senders_ = change.running_senders;
    }
  }

  // Adds it to the drafts, and returns its number there. Something must have been set.
  std::uint32_t draft(Drafts& drafts);

 private:
  struct Change {
    Party* party;
    Cell cell;  // As it was before.
    unsigned traits;
    Parties running_senders;
  };

  void note_traits(const Party& party) {
    const bool is_running_sender = (party.traits & (kRunning | kMaySend)) == (kRunning | kMaySend);
    running_senders_ = (running_senders_ & ~party.self) | (is_running_sender ? party.self : 0);
  }

  const StateCodec* codec_ = nullptr;
  UnpackedKeys unpacked_;
  std::vector<Party> parties_;
  std::vector<Party*> by_slot_;
  std::vector<Change> changes_;
  std::size_t change_count_ = 0;
  Parties running_senders_ = 0;
  Row row_ = 0;
  std::uint64_t stamp_ = 0;
};

}  // namespace plateau::engine
