#include "engine/concurrent/crew.h"

#include <algorithm>
#include <chrono>
#include <memory>
#include <optional>
#include <utility>

#include "support/system/resources.h"
#include "support/system/threads.h"

namespace plateau::engine {
namespace {

void relax() {
#ifdef __x86_64__
  __builtin_ia32_pause();
#endif
}

}  // namespace

Crew::Crew(std::size_t size)
    : size_(std::max<std::size_t>(size, 1)), earlier_seat_(std::exchange(seat(), {this, 0})) {
  helpers_.reserve(size_ - 1);
}

Crew::~Crew() {
  is_dismissed_ = true;
  spread_news();
  for (std::thread& helper : helpers_) helper.join();
  seat() = earlier_seat_;
}

Crew::Seat& Crew::seat() {
  thread_local Seat seat;
  return seat;
}

Crew& Crew::current() {
  if (Crew* const crew = seat().crew) return *crew;
  thread_local const auto own = std::make_unique<Crew>(available_cores());
  return *own;
}

void Crew::run(std::size_t count, const LoopBody& body) {
  const auto take = [](Loop& loop) { return !loop.is_taken.exchange(true); };
  const bool is_shared = count > 1 && size_ > 1;
  if (is_shared) hire(std::min(size_, count) - 1);
  auto* const loop = is_shared ? std::ranges::find_if(loops_, take) : loops_.end();
  if (loop == loops_.end()) {
    for (std::size_t index = 0; index < count; ++index) body(index, 0);
    return;
  }
  open(*loop, count, body);
  work_on(*loop);
  help_until(loop->serial, [loop] { return loop->attendance == 0; });
  const std::exception_ptr failure = std::exchange(loop->failure, nullptr);
  loop->is_taken.store(false, std::memory_order_release);
  if (failure) std::rethrow_exception(failure);
}

// Where the system grants fewer threads, the others do their share.
void Crew::hire(std::size_t helpers) {
  if (helpers <= helpers_sought_.load(std::memory_order_relaxed)) return;
  const std::lock_guard lock(mutex_);
  while (helpers_sought_ < helpers) {
    std::optional<std::thread> helper = try_start_thread([this, worker = ++helpers_sought_] {
      seat() = {this, worker};
      help_until(0, [this] { return is_dismissed_.load(); });
    });
    if (helper) helpers_.push_back(std::move(*helper));
  }
}

void Crew::open(Loop& loop, std::size_t count, const LoopBody& body) {
  constexpr auto kRelaxed = std::memory_order_relaxed;
  loop.body = &body;
  loop.has_failed.store(false, kRelaxed);
  loop.serial.store(++serials_, kRelaxed);
  loop.lane_count = std::min({count, size_, kMostLanes});
  for (std::size_t lane = 0; lane < loop.lane_count; ++lane) {
    loop.lanes[lane].next.store(count * lane / loop.lane_count, kRelaxed);
    loop.lanes[lane].end = count * (lane + 1) / loop.lane_count;
  }
  loop.attendance |= kOpen;
  spread_news();
}

void Crew::work_on(Loop& loop) {
  constexpr auto kRelaxed = std::memory_order_relaxed;
  const std::size_t worker = seat().worker;
  try {
    for (std::size_t turn = 0; turn < loop.lane_count; ++turn) {
      Lane& lane = loop.lanes[(worker + turn) % loop.lane_count];
      while (lane.next.load(kRelaxed) < lane.end && !loop.has_failed.load(kRelaxed)) {
        const std::size_t index = lane.next.fetch_add(1, kRelaxed);
        if (index < lane.end) (*loop.body)(index, worker);
      }
    }
  } catch (...) {
    if (!loop.has_failed.exchange(true)) loop.failure = std::current_exception();
  }
  loop.attendance &= ~kOpen;
}

// A worker that waits within a task joins only later loops, since it may be in an earlier one.
bool Crew::join_loop_after(std::uint64_t serial) {
  for (Loop& loop : loops_) {
    if ((loop.attendance & kOpen) == 0 || loop.serial <= serial) continue;
    if ((loop.attendance++ & kOpen) != 0) work_on(loop);
    if (--loop.attendance == 0) spread_news();
    return true;
  }
  return false;
}

void Crew::help_until(std::uint64_t serial, const std::function<bool()>& is_done) {
  for (std::uint64_t seen = news_; !is_done(); seen = news_) {
    if (!join_loop_after(serial)) await_news(seen);
  }
}

void Crew::spread_news() {
  ++news_;
  if (sleepers_ == 0) return;
  {
    const std::lock_guard after_they_have_fallen_asleep(mutex_);
  }
  wake_.notify_all();
}

// The next level of a search is mostly microseconds away, and waking a thread takes longer.
void Crew::await_news(std::uint64_t seen) {
  constexpr int kLooksBetweenYields = 400;
  const auto bedtime = std::chrono::steady_clock::now() + std::chrono::microseconds(500);
  while (std::chrono::steady_clock::now() < bedtime) {
    for (int look = 0; look < kLooksBetweenYields; ++look) {
      if (news_.load(std::memory_order_relaxed) != seen) return;
      relax();
    }
    std::this_thread::yield();
  }
  std::unique_lock lock(mutex_);
  ++sleepers_;
  wake_.wait(lock, [&] { return news_ != seen; });
  --sleepers_;
}

}  // namespace plateau::engine
