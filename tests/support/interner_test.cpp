#include "support/containers/interner.h"

#include <gtest/gtest.h>

#include <string>
#include <thread>
#include <vector>

#include "support/system/memory_gate.h"

namespace plateau {
namespace {

TEST(Interner, ThreadsAgreeOnDenseNumbersWhileItGrows) {
  constexpr std::uint32_t kStrings = 20'000;
  const auto text = [](std::uint32_t i) { return std::string(i % 300, '\0') + std::to_string(i); };
  Interner interner;
  std::vector<std::vector<std::uint32_t>> ids(4, std::vector<std::uint32_t>(kStrings));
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
