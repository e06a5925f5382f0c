#include "checker/tactics/side_search.h"

#include <utility>

#include "checker/tactics/closure.h"

namespace plateau::checker {

SideSearch::SideSearch(abstraction::Options options, engine::Budget& budget)
    : options_(std::move(options)), budget_(budget) {
  options_.liveness = false;
  options_.wants_trace = false;
}

void SideSearch::begin(const std::shared_ptr<const frontend::Code>& code,
                       const frontend::ModelOptions& model) {
  Running& begun = running_.emplace(code, model, *this);
  if (options_.runs(abstraction::Prover::Closure))
    begun.portfolio.add(closure_tactic(begun.model, options_, begun.portfolio.pace()));
}

bool SideSearch::advance() {
  const bool goes_on = running_->portfolio.advance();
  budget_.check();
  return goes_on;
}

void SideSearch::end() {
  ended_work_ = work();
  running_.reset();
}

std::uint64_t SideSearch::work() const {
  return ended_work_ + (running_ ? running_->portfolio.progress().work : 0);
}

}  // namespace plateau::checker
