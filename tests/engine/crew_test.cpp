#include "engine/concurrent/crew.h"

#include <gmock/gmock.h>

#include <atomic>
#include <chrono>
#include <latch>
#include <stdexcept>
#include <thread>
#include <vector>

#include "engine/concurrent/parallel.h"

namespace plateau::engine {
namespace {

TEST(ConcurrentCrew, RunsEachIndexOnceAndNoWorkerTwiceAtATime) {
  for (const std::size_t size : {1, 2, 5, 20}) {
    const Crew crew(size);
    std::vector<int> by_worker(size);
    int total = 0;
    for (int count = 0; count < 200; total += count++) {
      std::vector<int> runs(count);
      parallel_for(count, [&](std::size_t index, std::size_t worker) {
        ++runs[index];
        ++by_worker.at(worker);
      });
      ASSERT_THAT(runs, ::testing::Each(1));
    }
    for (const int runs : by_worker) total -= runs;
    EXPECT_EQ(total, 0);
  }
}

TEST(ConcurrentCrew, WakesHelpersThatHaveFallenAsleep) {
  const Crew crew(3);
  std::atomic<int> meetings = 0;
  for (int round = 0; round < 5; ++round) {
    std::latch all_here(3);
    parallel_for(3, [&](std::size_t, std::size_t) {
      all_here.arrive_and_wait();
      ++meetings;
    });
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  EXPECT_EQ(meetings, 15);
}

TEST(ConcurrentCrew, AWorkerWhoseTaskIsDoneJoinsTheLoopWithinAnother) {
  const Crew crew(2);
  for (const std::size_t long_task : {0, 1}) {
    std::latch both_outside(2);
    std::latch both_inside(2);
    std::vector<int> by_worker(2);
    parallel_for(2, [&](std::size_t task, std::size_t) {
      both_outside.arrive_and_wait();
      if (task != long_task) return;
      parallel_for(2, [&](std::size_t, std::size_t worker) {
        both_inside.arrive_and_wait();
        ++by_worker[worker];
      });
    });
    EXPECT_THAT(by_worker, ::testing::ElementsAre(1, 1));
  }
}

void count_leaves(int depth, std::atomic<int>& leaves) {
  if (depth == 0) {
    ++leaves;
  } else {
    parallel_for(2, [&](std::size_t, std::size_t) { count_leaves(depth - 1, leaves); });
  }
}

TEST(ConcurrentCrew, LoopsNestToAnyDepth) {
  const Crew crew(4);
  std::atomic<int> leaves = 0;
  count_leaves(12, leaves);
  EXPECT_EQ(leaves, 4096);
}

TEST(ConcurrentCrew, AnExceptionReachesTheCallerAndLeavesTheCrewUsable) {
  const Crew crew(4);
  for (std::size_t failing = 0; failing < 40; ++failing) {
    const auto fail_from_there = [&](std::size_t index, std::size_t) {
      if (index >= failing) throw std::range_error("too far");
    };
    EXPECT_THROW(parallel_for(40, fail_from_there), std::range_error);
  }
  std::atomic<int> leaves = 0;
  count_leaves(3, leaves);
  EXPECT_EQ(leaves, 8);
}

TEST(Crew, StandsInForAnEarlierOneWhileItLives) {
  const Crew outer(3);
  {
    const Crew inner(7);
    EXPECT_EQ(worker_count(), 7);
  }
  EXPECT_EQ(worker_count(), 3);
}

}  // namespace
}  // namespace plateau::engine
