// The threads that run parallel loops: the one that made the crew, and helpers.
//
// A loop's indexes are dealt into lanes. Each worker empties its own lane and then the others', so
// neighbouring tasks stay on one core. The caller waits only for helpers that have joined, so a
// helper that has no core holds nobody up. Loops may nest, and idle workers join the inner ones.
//
// It stands in for a library's scheduler because those that Debian has cannot be linked
// statically, or wait for absent threads; see docs/architecture.md.
#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace plateau::engine {

using LoopBody = std::function<void(std::size_t index, std::size_t worker)>;

class Crew {
 public:
  // It is this thread's crew for as long as it lives. Helpers start when they are first needed.
  explicit Crew(std::size_t size);
  ~Crew();
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  // A thread that has none gets one with a worker for each core.
  static Crew& current();

  std::size_t size() const { return size_; }
  // Only from one of its workers. See parallel_for().
  void run(std::size_t count, const LoopBody& body);

 private:
  static constexpr std::size_t kMostLanes = 16;
  static constexpr std::size_t kMostLoops = 8;  // A further one runs on its caller alone.
  static constexpr std::uint32_t kOpen = 1U << 31;

  struct Seat {
    Crew* crew = nullptr;
    std::size_t worker = 0;
  };

  struct alignas(128) Lane {
    std::atomic<std::size_t> next = 0;
    std::size_t end = 0;
  };

  // Reused and never freed, so that a late helper can look at it.
  struct alignas(128) Loop {
    std::atomic<std::uint32_t> attendance = 0;  // The helpers in it, and kOpen.
    std::atomic<bool> is_taken = false;
    std::atomic<bool> has_failed = false;
    std::atomic<std::uint64_t> serial = 0;
    const LoopBody* body = nullptr;
    std::size_t lane_count = 0;
    std::exception_ptr failure;
    std::array<Lane, kMostLanes> lanes;
  };

  static Seat& seat();
  static void work_on(Loop& loop);
  void hire(std::size_t helpers);
  void open(Loop& loop, std::size_t count, const LoopBody& body);
  bool join_loop_after(std::uint64_t serial);
  void help_until(std::uint64_t serial, const std::function<bool()>& is_done);
  void spread_news();
  void await_news(std::uint64_t seen);

  std::array<Loop, kMostLoops> loops_;
  alignas(128) std::atomic<std::uint64_t> news_ = 0;  // Counts what a waiting worker must look at.
  std::atomic<std::size_t> sleepers_ = 0;
  std::atomic<bool> is_dismissed_ = false;
  alignas(128) std::atomic<std::uint64_t> serials_ = 0;
  std::atomic<std::size_t> helpers_sought_ = 0;
  std::size_t size_;
  Seat earlier_seat_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::vector<std::thread> helpers_;
};

}  // namespace plateau::engine
