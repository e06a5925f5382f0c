#include "sweep/run/local.h"

#include <algorithm>
#include <deque>
#include <list>

#include "support/system/resources.h"
#include "support/system/signals.h"
#include "support/text/numbers.h"
#include "sweep/messages/say.h"
#include "sweep/run/attempt.h"

namespace plateau::sweep {
namespace {

constexpr double kUsableShareOfMemory = 0.8;

class LocalScheduler {
 public:
  LocalScheduler(Capacity capacity, Store& store)
      : cores_(capacity.cores),
        gigabytes_(kUsableShareOfMemory * static_cast<double>(capacity.memory_bytes) /
                   kBytesPerGigabyte),
        store_(store) {}

  void run(const std::vector<const Job*>& jobs, const std::function<void()>& on_tick) {
    enqueue(jobs);
    while (!interrupted() && !(waiting_.empty() && running_.empty())) {
      for (; !waiting_.empty() && fits(waiting_.front()); waiting_.pop_front()) {
        if (program_has_changed(waiting_.front())) continue;
        running_.emplace_back(waiting_.front(), memory_of(waiting_.front()), store_);
      }
      std::vector<Child*> children;
      children.reserve(running_.size());
      for (Attempt& attempt : running_) children.push_back(&attempt.child());
      Child::read_output(children);
      running_.remove_if([&](Attempt& attempt) { return settle(attempt); });
      on_tick();
    }
  }

 private:
  void enqueue(const std::vector<const Job*>& jobs) {
    unsigned most_threads = 0;
    for (const Job* job : jobs) {
      if (std::optional<Job> step = store_.next_step(*job)) {
        most_threads = std::max(most_threads, step->threads());
        waiting_.push_back(std::move(*step));
      }
    }
    if (most_threads > cores_) {
      say("warning: there are jobs with more threads than the " + counted(cores_, "core") +
          " here; each runs alone");
    }
    // Wide jobs first, so that narrow ones fill the gaps at the end.
    std::stable_sort(waiting_.begin(), waiting_.end(),
                     [&](const Job& a, const Job& b) { return cores_of(a) > cores_of(b); });
  }

  unsigned cores_of(const Job& job) const {
    return job.exclusive ? cores_ : std::min(cores_, job.threads());
  }

  // Its own limit, or else the share that goes with its cores.
  double memory_of(const Job& job) const {
    return job.memory_gigabytes().value_or(gigabytes_ * cores_of(job) / cores_);
  }

  bool fits(const Job& job) const {
    constexpr double kRounding = 1.000001;
    unsigned cores = cores_of(job);
    double gigabytes = memory_of(job);
    for (const Attempt& attempt : running_) {
      cores += cores_of(attempt.job());
      gigabytes += memory_of(attempt.job());
    }
    return running_.empty() || (cores <= cores_ && gigabytes <= gigabytes_ * kRounding);
  }

  // True if the attempt is over.
  bool settle(Attempt& attempt) {
    attempt.watch();
    if (!attempt.child().ended()) return false;
    const std::optional<Record> record = attempt.finish();
    if (attempt.must_repeat()) waiting_.push_front(attempt.job());
    // Whatever is stopping the sweep may be what killed the job.
    if (!record || (interrupted() && record->failed())) return true;
    store_.save(attempt.job(), *record);
    if (auto twin = store_.next_step(attempt.job())) waiting_.push_front(std::move(*twin));
    return true;
  }

  unsigned cores_;
  double gigabytes_;
  Store& store_;
  std::deque<Job> waiting_;
  std::list<Attempt> running_;
};

}  // namespace

void run_locally(const std::vector<const Job*>& jobs, Capacity capacity, Store& store,
                 const std::function<void()>& on_tick) {
  LocalScheduler(capacity, store).run(jobs, on_tick);
}

}  // namespace plateau::sweep
