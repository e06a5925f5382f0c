// The two ways in which a user of the engine can change what queues mean.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/automata/automata.h"

namespace plateau::engine {

// The messages of a queue, head first.
using Word = std::vector<MessageId>;

// Replaces exact queues by words that stand for sets of queues. Answers are cached, and are asked
// for from many threads.
class QueueAbstraction {
 public:
  virtual ~QueueAbstraction() = default;

  virtual Word after_send(const Automaton& owner, const Word& queue, MessageId message) = 0;
  virtual std::vector<Word> after_dequeue(const Automaton& owner, const Word& queue,
                                          std::size_t position) = 0;
};

// A property of some machines' queues. An exact queue that violates it is an error, and no
// reduction touches a watched queue.
class QueueWatch {
 public:
  virtual ~QueueWatch() = default;

  virtual bool watches(const Automaton& owner) const = 0;
  virtual bool violates(const Automaton& owner, const Word& queue) const = 0;
};

}  // namespace plateau::engine
