#include "sweep/run/progress.h"

#include <absl/strings/str_format.h>

#include <cmath>
#include <utility>

#include "support/text/numbers.h"
#include "sweep/messages/say.h"

namespace plateau::sweep {

Progress::Progress(const std::vector<const Job*>& jobs, const Store& store)
    : store_(store), total_(jobs.size()), open_(jobs), revision_(store.revision()) {
  std::erase_if(open_, [&](const Job* job) { return !store.next_step(*job); });
  open_at_start_ = open_.size();
  say(absl::StrFormat("%s: %d finished earlier, %d to run", counted(total_, "job"),
                      total_ - open_.size(), open_.size()));
}

void Progress::update() {
  if (std::exchange(revision_, store_.revision()) == store_.revision()) return;
  std::size_t left = open_.size();
  std::erase_if(open_, [&](const Job* job) {
    const Record* record = store_.find(*job);
    if (!record || store_.next_step(*job)) return false;
    --left;
    const std::string& verdict = record->outcome.verdict;
    say(absl::StrFormat("[%d/%d] %s: %s, %s%s", total_ - left, total_, job->label,
                        verdict.empty() ? record->status : verdict,
                        format_seconds(record->wall_seconds), time_left(left)));
    return true;
  });
}

// At the pace so far, which takes in twins, sharing and a cluster's queue.
std::string Progress::time_left(std::size_t jobs_left) const {
  if (jobs_left == 0) return "";
  const double seconds = elapsed_.seconds() * static_cast<double>(jobs_left) /
                         static_cast<double>(open_at_start_ - jobs_left);
  if (seconds < 100) return absl::StrFormat("; about %.0f s left", std::ceil(seconds));
  if (seconds < 6000) return absl::StrFormat("; about %.0f min left", seconds / 60);
  return absl::StrFormat("; about %.1f h left", seconds / 3600);
}

}  // namespace plateau::sweep
