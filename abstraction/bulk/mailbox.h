// One machine's abstract queues and wires, numbered, and the ambient messages that were sent to it.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <cstdint>
#include <vector>

#include "abstraction/bulk/channels.h"
#include "abstraction/bulk/sketch.h"
#include "abstraction/diagram/list_table.h"
#include "engine/automata/automata.h"

namespace plateau::abstraction::bulk {

// What a send can come to, beside a queue.
constexpr engine::QueueIndex kForbidden = UINT32_MAX;     // By an assumed count or size.
constexpr engine::QueueIndex kOverflow = UINT32_MAX - 1;  // Of an asserted one.

inline bool has_halted(const engine::Automaton& machine, engine::LocalIndex local) {
  return local != engine::kNotCreated && machine.traits(local) == 0;
}

// Where the copies of a message are kept.
enum class Home : std::uint8_t { Queue, Wires, Nowhere };

class Mailbox {
 public:
  struct Dequeue {
    Letter letter;
    engine::Cell after;
    bool is_guess;
  };

  // Adds to `work` what it does.
  Mailbox(engine::Model& model, engine::Automaton& owner, Channels& channels, std::uint64_t& work);

  Letter note_send(engine::Slot sender, engine::MessageId message);
  engine::MessageId message(Letter letter) const { return letters_[letter].message; }
  ChannelIndex channel(Letter letter) const { return letters_[letter].channel; }
  Home home(Letter letter) const { return letters_[letter].home; }
  // In the order they were first sent.
  const std::vector<Letter>& ambient() const { return ambient_; }

  // Whether a dequeue may be taken before all else. It could hide an overflow.
  bool is_eager() const { return is_eager_; }

  bool forbids(engine::QueueIndex queue, Letter letter) const {
    return is_at_limit(queue, letter, false);
  }
  engine::QueueIndex after_send(engine::QueueIndex queue, Letter letter);
  // If there is none, the machine accepts no message of the queue.
  std::vector<Dequeue> dequeues(engine::Cell cell);
  // Of any message of a wire. The local states mean nothing.
  std::vector<Dequeue> takes(engine::QueueIndex wire);
  bool accepts_any(engine::LocalIndex local, engine::QueueIndex wire) const;

  // Whether it has many queues, from many senders, and bags that could be spread.
  bool is_crowded() const;

  // Whether, in that state, a message that was sent here leaves the machine no choice but to send
  // one, or ends a `receive`. The queue of a machine that is never obliged keeps no run going.
  bool may_be_obliged(engine::LocalIndex local);

  std::size_t bytes() const { return queues_.bytes(); }

 private:
  struct Entry {
    engine::MessageId message = 0;
    engine::MessageInfo info;
    ChannelIndex channel = 0;
    Home home = Home::Queue;
    Copies kept;
  };

  void add_letter(engine::MessageId message);
  bool is_at_limit(engine::QueueIndex queue, Letter letter, bool asserted) const;

  engine::Model& model_;
  engine::Automaton& owner_;
  Channels& channels_;
  std::uint64_t& work_;
  bool has_asserted_size_;
  bool is_eager_;
  std::vector<Entry> letters_;
  absl::flat_hash_map<engine::MessageId, Letter> letter_indexes_;
  absl::flat_hash_map<ChannelIndex, std::uint32_t> letter_counts_;
  std::vector<Letter> ambient_;
  absl::flat_hash_set<engine::Slot> senders_;  // Of the messages that are kept.
  diagram::ListTable<std::uint32_t> queues_;
};

}  // namespace plateau::abstraction::bulk
