#include "support/containers/interner.h"

#include <gtest/gtest.h>

#include <string>
#include <thread>
#include <vector>

#include "support/system/memory_gate.h"

namespace plateau {
namespace {

TEST(ConcurrentInterner, ThreadsAgreeOnDenseNumbersWhileItGrows) {
  constexpr std::uint32_t kStrings = 20'000;
  const auto text = [](std::uint32_t i) { return std::string(i % 300, '\0') + std::to_string(i); };
  Interner interner;
  std::vector<std::vector<std::uint32_t>> ids(8, std::vector<std::uint32_t>(kStrings));
  std::vector<std::thread> threads;
  threads.reserve(ids.size());
  for (std::size_t thread = 0; thread < ids.size(); ++thread) {
    threads.emplace_back([&, thread] {
      for (std::uint32_t step = 0; step < kStrings; ++step) {
        const std::uint32_t i = thread % 2 == 0 ? step : kStrings - 1 - step;
        ids[thread][i] = interner.intern(text(i));
        EXPECT_EQ(interner[ids[thread][i]], text(i));
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(interner.size(), kStrings);
  for (const std::vector<std::uint32_t>& seen : ids) EXPECT_EQ(seen, ids.front());
}

TEST(ConcurrentInterner, ThreadsAgreeOnBatchesThatOverlapAndRepeatThemselves) {
  constexpr std::uint32_t kStrings = 48'000;
  constexpr std::uint32_t kNewInABatch = 40;
  Interner interner;
  std::vector<std::jthread> threads;
  threads.reserve(4);
  while (threads.size() < 4) {
    threads.emplace_back([&, step = threads.size() % 2 == 0 ? 1U : kNewInABatch - 1] {
      std::vector<std::string> texts(Interner::kMostAtOnce);
      std::vector<std::uint32_t> ids(texts.size());
      for (std::uint32_t first = 0; first < kStrings; first += kNewInABatch) {
        for (std::uint32_t i = 0; i < texts.size(); ++i) {
          texts[i] = std::to_string(first + i * step % kNewInABatch);
        }
        interner.intern_all(std::vector<std::string_view>(texts.begin(), texts.end()), ids);
        for (std::size_t i = 0; i < texts.size(); ++i) ASSERT_EQ(interner[ids[i]], texts[i]);
      }
    });
  }
  threads.clear();
  EXPECT_EQ(interner.size(), kStrings);
}

TEST(ConcurrentInterner, MoreThreadsThanLanesTellStringsOfOneHashApart) {
  constexpr std::uint32_t kStrings = 60;
  Interner interner;
  std::vector<std::jthread> threads;
  threads.reserve(80);
  while (threads.size() < 80) {
    threads.emplace_back([&, first = threads.size()] {
      for (std::size_t i = first; i < first + kStrings; ++i) {
        const std::string text = std::to_string(i % kStrings);
        EXPECT_EQ(interner[interner.intern(text, 0)], text);
      }
    });
  }
  threads.clear();
  EXPECT_EQ(interner.size(), kStrings);
}

TEST(Interner, AStringThatThereWasNoRoomForCanBeAddedLater) {
  Interner interner;
  const std::string longer(3'000'000, 'x');
  {
    const MemoryGate gate([](std::size_t) { throw std::bad_alloc(); });
    for (int i = 0; i < 1000; ++i) EXPECT_THROW(interner.intern(longer), std::bad_alloc);
  }
  EXPECT_EQ(interner.intern(longer), 0);
  EXPECT_EQ(interner.intern(longer), 0);
}

TEST(Interner, LosesNothingWhenItIsRefusedMemory) {
  Interner interner;
  const auto fill = [&] {
    for (std::uint32_t i = 0; i < 250'000; ++i) ASSERT_EQ(interner.intern(std::to_string(i)), i);
  };
  {
    const MemoryGate gate([](std::size_t) { throw std::bad_alloc(); });
    EXPECT_THROW(fill(), std::bad_alloc);
  }
  fill();
}

TEST(Interner, KeepsEmptyAndVeryLongStrings) {
  Interner interner;
  const std::string longer(1'000'000, 'x');
  EXPECT_EQ(interner[interner.intern("")], "");
  EXPECT_EQ(interner[interner.intern(longer)], longer);
}

}  // namespace
}  // namespace plateau
