#include "frontend/simulate/message_queue.h"

#include <gtest/gtest.h>

#include <vector>

#include "support/random.h"

namespace plateau::frontend {
namespace {

TEST(MessageQueue, KeepsItsOrderWhereverMessagesAreTaken) {
  Random random(0);
  MessageQueue queue;
  std::vector<std::uint64_t> expected;
  for (std::uint64_t number = 0; number < 2'000; ++number) {
    if (expected.empty() || random.one_in(2)) {
      queue.push_back({.number = number});
      expected.push_back(number);
    } else {
      const std::uint32_t place = random.one_in(3) ? random.below(expected.size()) : 0;
      ASSERT_EQ(queue.take(place).number, expected[place]);
      expected.erase(expected.begin() + place);
    }
    std::vector<std::uint64_t> held;
    for (const QueuedMessage& message : queue) held.push_back(message.number);
    ASSERT_EQ(held, expected);
    ASSERT_EQ(queue.size(), expected.size());
  }
}

}  // namespace
}  // namespace plateau::frontend
