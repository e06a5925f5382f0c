#include "checker/suite/suite.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <deque>
#include <mutex>
#include <optional>
#include <tuple>
#include <utility>

#include "engine/concurrent/crew.h"
#include "frontend/typed_tree/program.h"
#include "support/system/resources.h"
#include "support/system/signals.h"
#include "support/system/threads.h"

namespace plateau::checker {
namespace {

// The first try of a large test is lost, so it is kept short. The clock is for a test whose work
// is slow; it decides only when a test gets its result, and not what that is.
constexpr std::uint64_t kWorkOfFirstTry = 4'000'000;
constexpr double kSecondsOfFirstTry = 2;
constexpr double kShareOfFirstTries = 0.2;
// Tests side by side may all double their tables at once, each unaware of the others.
constexpr std::uint64_t kMemoryDivisorOfFirstTries = 3;
// A test that ran out of time starts again only if it can have this much more.
constexpr double kGainOfAnotherTry = 1.25;

auto how_far(const TestResult& result) {
  const bool is_bounded = result.verdict == Verdict::Bounded;
  return std::tuple(result.verdict == Verdict::Safe, result.verdict == Verdict::Conditional,
                    is_bounded ? result.search.bound + 1 : 0, result.search.stored_states);
}

// A later try that met a limit may have come less far. It still tells what ended the test.
TestResult better_try(TestResult earlier, TestResult later) {
  const bool has_lost_ground = later.met_limit && how_far(later) < how_far(earlier);
  if (later.trace || (!earlier.trace && !has_lost_ground)) return later;
  if (earlier.stopped != Stop::Decided && later.stopped != Stop::Decided) {
    earlier.stopped = later.stopped;
  }
  earlier.peak_memory_bytes = later.peak_memory_bytes;
  return earlier;
}

class Suite {
 public:
  Suite(const frontend::Program& program, const std::vector<frontend::Test>& tests,
        const CheckOptions& options, const SuiteListener& listener)
      : program_(program),
        tests_(tests),
        options_(options),
        listener_(listener),
        threads_(options.threads != 0 ? options.threads
                                      : static_cast<unsigned>(engine::Crew::current().size())),
        entries_(tests.size()) {}

  std::vector<TestResult> run() && {
    if (tests_.size() > 1) try_side_by_side();
    finish_one_by_one();
    std::vector<TestResult> results;
    results.reserve(entries_.size());
    for (Entry& entry : entries_) results.push_back(std::move(*entry.result));
    if (!results.empty()) results.back().tables = std::move(last_tables_);
    return results;
  }

 private:
  struct Entry {
    std::optional<TestResult> result;
    bool is_final = false;
    double seconds_allowed = 0;  // To its last try.
  };

  double seconds_left() const { return options_.allowance.seconds - clock_.seconds(); }

  void try_side_by_side() {
    const std::size_t lanes = std::min<std::size_t>(threads_, tests_.size());
    const double share = static_cast<double>(lanes) / static_cast<double>(tests_.size());
    const double seconds =
        std::min(kSecondsOfFirstTry, kShareOfFirstTries * share * seconds_left());
    std::atomic<std::size_t> next = 0;
    std::atomic<std::size_t> open_lanes = 0;
    run_on_threads(lanes, [&] {
      ++open_lanes;
      const engine::Crew crew(threads_ / lanes);
      for (std::size_t index = next++; index < tests_.size(); index = next++) {
        try_briefly(index, std::min(seconds, seconds_left()));
        if (entries_[index].result->stopped != Stop::Memory) continue;
        // Fewer tests fit beside each other than there are lanes.
        if (open_lanes.fetch_sub(1) > 1) return;
        ++open_lanes;
      }
    });
    release_free_memory();
  }

  void try_briefly(std::size_t index, double seconds) {
    CheckOptions options = options_;
    options.threads = 0;
    options.allowance.seconds = seconds;
    std::uint64_t& bytes = options.allowance.memory_bytes;
    bytes = (bytes + kMemoryDivisorOfFirstTries - 1) / kMemoryDivisorOfFirstTries;
    bool is_large = false;
    options.listener = [&](const Progress& progress, const TestResult& so_far) {
      tell_progress(index, progress, so_far);
      is_large = is_large || progress.work > kWorkOfFirstTry;
      return !is_large;
    };
    TestResult& result = entries_[index].result.emplace(check(program_, tests_[index], options));
    result.tables.reset();
    if (result.stopped == Stop::Memory) release_free_memory();
    if (!is_large && !result.met_limit) conclude(index);
  }

  void finish_one_by_one() {
    std::deque<std::size_t> waiting;
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (!entries_[index].is_final) waiting.push_back(index);
    }
    std::deque<std::size_t> timed_out;
    while (!waiting.empty()) {
      const std::size_t index = waiting.front();
      const bool ran_out = try_alone(index, seconds_left() / static_cast<double>(waiting.size()));
      waiting.pop_front();
      if (ran_out) {
        timed_out.push_back(index);
      } else {
        conclude(index);
      }
      conclude_those_past_help(timed_out);
      if (waiting.empty()) waiting = take_another_round(timed_out);
    }
  }

  // True if more time might give a better result.
  bool try_alone(std::size_t index, double seconds) {
    if (std::exchange(last_tables_, nullptr)) release_free_memory();
    CheckOptions options = options_;
    options.allowance.seconds = seconds;
    options.listener = [&](const Progress& progress, const TestResult& so_far) {
      tell_progress(index, progress, so_far);
      return true;
    };
    TestResult result = check(program_, tests_[index], options);
    last_tables_ = std::move(result.tables);
    const bool ran_out = result.met_limit && result.seconds >= seconds;
    Entry& entry = entries_[index];
    entry.seconds_allowed = seconds;
    entry.result =
        entry.result ? better_try(std::move(*entry.result), std::move(result)) : std::move(result);
    return ran_out && !entry.result->trace && entry.result->stopped != Stop::Memory;
  }

  bool would_gain(std::size_t index, double seconds) const {
    return seconds > std::max(0.0, kGainOfAnotherTry * entries_[index].seconds_allowed);
  }

  void conclude_those_past_help(std::deque<std::size_t>& timed_out) {
    const double seconds = interrupted() ? 0 : seconds_left();
    for (const std::size_t index : timed_out) {
      if (!would_gain(index, seconds)) conclude(index);
    }
    std::erase_if(timed_out, [&](std::size_t index) { return entries_[index].is_final; });
  }

  // The first of them, and as many more as can all gain. Earlier tests have had less time.
  std::deque<std::size_t> take_another_round(std::deque<std::size_t>& timed_out) const {
    std::deque<std::size_t> round;
    while (!timed_out.empty() &&
           (round.empty() || would_gain(timed_out.front(),
                                        seconds_left() / static_cast<double>(round.size() + 1)))) {
      round.push_back(timed_out.front());
      timed_out.pop_front();
    }
    return round;
  }

  void tell_progress(std::size_t index, const Progress& progress, const TestResult& so_far) {
    const std::unique_lock lock(listener_mutex_, std::try_to_lock);
    if (lock && listener_.on_progress) listener_.on_progress(tests_[index].name, progress, so_far);
  }

  void conclude(std::size_t index) {
    Entry& entry = entries_[index];
    entry.is_final = true;
    entry.result->threads = threads_;
    const std::lock_guard lock(listener_mutex_);
    if (listener_.on_result) listener_.on_result(*entry.result);
  }

  const frontend::Program& program_;
  const std::vector<frontend::Test>& tests_;
  const CheckOptions& options_;
  const SuiteListener& listener_;
  unsigned threads_;
  Stopwatch clock_;
  std::vector<Entry> entries_;
  std::shared_ptr<void> last_tables_;
  std::mutex listener_mutex_;
};

}  // namespace

std::vector<TestResult> check_all(const frontend::Program& program,
                                  const std::vector<frontend::Test>& tests,
                                  const CheckOptions& options, const SuiteListener& listener) {
  CheckOptions for_all = options;
  for_all.hunt_limits.until_timeout = std::isfinite(options.allowance.seconds);
  return Suite(program, tests, for_all, listener).run();
}

}  // namespace plateau::checker
