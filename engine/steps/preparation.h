// Has a machine with many local states learn at once what a batch of states is about to ask it.
#pragma once

#include <array>
#include <cstddef>

#include "engine/steps/survey.h"

namespace plateau::engine {

inline void prepare_moves(const Agent& agent, std::size_t most) {
  if (!agent.machine->has_many_locals()) return;
  std::array<LocalIndex, kMaxRows> locals;
  std::size_t count = 0;
  for (const Row row : agent.running) locals[count++] = agent.locals[row];
  agent.machine->prepare_moves({locals.data(), count}, most);
}

// Gathers messages for one machine.
class Arrivals {
 public:
  explicit Arrivals(const Agent& receiver) : receiver_(receiver) {}

  void add(Row row, MessageId message) {
    const LocalIndex from = receiver_.locals[row];
    receiver_.reactions.find(MemoTable::pair(from, message), [&] {
      arrivals_[count_++] = {from, message};
      return kRefused;
    });
  }
  void prepare() const { receiver_.machine->prepare_reactions({arrivals_.data(), count_}); }

 private:
  const Agent& receiver_;
  std::array<Arrival, kMaxRows> arrivals_;
  std::size_t count_ = 0;
};

inline void prepare_dequeues(const Agent& agent) {
  if (!agent.machine->has_many_locals()) return;
  Arrivals heads(agent);
  for (const Row row : agent.waiting) {
    if (const Queue& queue = agent.queue_in(row); queue.length != 0) heads.add(row, queue.head);
  }
  heads.prepare();
}

}  // namespace plateau::engine
