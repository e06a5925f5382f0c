#pragma once

#include <cstdint>

#include "engine/automata/automata.h"
#include "engine/automata/queues.h"

namespace plateau::engine {

// The first message of a queue that its machine does not defer.
struct Delivery {
  LocalIndex next = kRefused;
  std::uint32_t position = 0;
  const Queue* taken = nullptr;
};

// `react` gives the state after a message, or kRefused.
template <class React>
[[gnu::always_inline]] inline Delivery first_delivery(const QueueTable& table, QueueIndex index,
                                                      const React& react) {
  const Queue* queue = &table[index];
  for (std::uint32_t position = 0; queue->length != 0; ++position) {
    const LocalIndex next = react(queue->head);
    if (next != kRefused) [[likely]] {
      return {next, position, queue};
    }
    queue = &table[queue->rest];
  }
  return {};
}

}  // namespace plateau::engine
