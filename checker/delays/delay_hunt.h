// The delay-bounded search of one check, a slice at a time. It tries all answers to choices first,
// and begins again with usual answers if that does not get far.
#pragma once

#include <cstdint>
#include <optional>

#include "checker/delays/delay_search.h"

namespace plateau::checker {

class DelayHunt {
 public:
  // Keeps references to the first two.
  DelayHunt(const Subject& subject, const engine::Budget& budget, std::uint64_t most_bytes);

  // By about so much work. It ends for good if the budget is stopped.
  void advance(std::uint64_t work);
  bool is_over() const { return is_over_; }

  std::uint64_t work() const { return work_; }
  const std::optional<DelaySearch::Bug>& bug() const { return bug_; }
  const std::optional<DelayCoverage>& coverage() const { return coverage_; }

 private:
  void search(std::uint64_t work);

  const Subject& subject_;
  const engine::Budget& budget_;
  std::uint64_t most_bytes_;
  std::optional<DelaySearch> search_;
  std::optional<DelayCoverage> coverage_;
  std::optional<DelaySearch::Bug> bug_;
  std::uint64_t work_ = 0;
  bool has_usual_answers_ = false;
  bool is_over_ = false;
};

}  // namespace plateau::checker
