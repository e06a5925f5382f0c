// One machine's abstract queues, numbered, and the ambient messages that were sent to it.
#pragma once

#include <absl/container/flat_hash_map.h>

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

class Mailbox {
 public:
  struct Dequeue {
    Letter letter;
    engine::Cell after;
    bool is_guess;
  };

  Mailbox(engine::Model& model, engine::Automaton& owner, Channels& channels);

  // Notes that the message is sent here.
  Letter letter_of(engine::MessageId message);
  engine::MessageId message(Letter letter) const { return letters_[letter].message; }
  ChannelIndex channel(Letter letter) const { return letters_[letter].channel; }
  bool is_ambient(Letter letter) const { return letters_[letter].is_ambient; }
  // In the order they were first sent.
  const std::vector<Letter>& ambient() const { return ambient_; }

  // Whether a dequeue may be taken before all else. It could hide an overflow.
  bool is_eager() const { return is_eager_; }

  bool forbids(engine::QueueIndex queue, Letter letter) const {
    return is_at_limit(queue, letter, false);
  }
  engine::QueueIndex after_send(engine::QueueIndex queue, Letter letter);
  // Of the messages that are not ambient. If there is none, the machine accepts none of them.
  std::vector<Dequeue> dequeues(engine::Cell cell);

  std::uint64_t work() const { return work_; }
  std::size_t bytes() const { return queues_.bytes(); }

 private:
  struct Entry {
    engine::MessageId message = 0;
    engine::MessageInfo info;
    ChannelIndex channel = 0;
    bool is_ambient = false;
    Copies kept;
  };

  bool is_at_limit(engine::QueueIndex queue, Letter letter, bool asserted) const;

  engine::Model& model_;
  engine::Automaton& owner_;
  Channels& channels_;
  bool has_asserted_size_;
  bool is_eager_;
  std::vector<Entry> letters_;
  absl::flat_hash_map<engine::MessageId, Letter> letter_indexes_;
  absl::flat_hash_map<ChannelIndex, std::uint32_t> letter_counts_;
  std::vector<Letter> ambient_;
  diagram::ListTable<std::uint32_t> queues_;
  std::uint64_t work_ = 0;
};

}  // namespace plateau::abstraction::bulk
