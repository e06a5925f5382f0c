#include "checker/shorter_run.h"

#include <algorithm>
#include <new>
#include <optional>
#include <utility>

#include "checker/effort/portfolio.h"
#include "checker/effort/restart.h"
#include "checker/judge.h"

namespace plateau::checker {
namespace {

void adopt_if_shorter(Inquiry& inquiry, frontend::ProgramModel& model,
                      const abstraction::Counterexample& found) {
  TestResult other;
  other.search.counterexample = found;
  Judge(inquiry.subject, inquiry.options, true, inquiry.budget(), *inquiry.ledger, other)
      .adopt_counterexample(model, [] {});
  TestResult& result = inquiry.result;
  // A warning would be about a trace that shows less.
  if (!other.trace || !other.warnings.empty() ||
      other.trace->steps.size() > result.trace->steps.size())
    return;
  const bool is_same_kind = other.trace->failure->kind == result.trace->failure->kind &&
                            other.trace->hot_spec == result.trace->hot_spec;
  // The result's word on liveness goes with the kind of its bug.
  if (result.has_hot_states && !is_same_kind) return;
  result.trace = std::move(other.trace);
  result.search.counterexample = found;
  result.search.bound = other.search.bound;
}

// Answers with its work.
std::uint64_t search_briefly(Inquiry& inquiry, const std::shared_ptr<frontend::Condenser>& rules,
                             std::uint64_t allowance) {
  // Only an end between two levels is the same on any number of threads.
  constexpr std::uint64_t kGraceOfLevel = 4;
  frontend::ProgramModel model(inquiry.subject.code, {true, inquiry.options.fail_on_spin, rules},
                               inquiry.budget());
  abstraction::Options options = inquiry.options.search;
  options.liveness = false;
  options.reduce = false;  // Only the levels of a plain search are single steps.
  Portfolio portfolio(model, options, inquiry.budget(), [&](const Progress& progress) {
    return progress.work < kGraceOfLevel * allowance;
  });
  RestartTimer timer;
  while (portfolio.advance() && portfolio.progress().work < allowance &&
         !timer.is_due(rules->has_missed(), portfolio.progress().work)) {
  }
  const std::uint64_t work = portfolio.progress().work;
  std::optional<abstraction::Counterexample> found = portfolio.result().counterexample;
  if (!found) return work;
  found->shortest = found->shortest && !rules->has_missed();
  if (work < kGraceOfLevel * allowance) adopt_if_shorter(inquiry, model, *found);
  return 3 * work + engine::kLittleWork;  // It has searched twice more for the run.
}

}  // namespace

void seek_shorter_run(Inquiry& inquiry) {
  constexpr std::uint64_t kLeastAllowance = 2'500'000;
  TestResult& result = inquiry.result;
  auto& found = result.search.counterexample;
  if (!inquiry.has_missed() || !result.trace || result.found_by_hunt || !found ||
      found->trapped_monitor || result.trace->repeats_from)
    return;
  found->shortest = false;
  const TimeSpent timer(result.search.seconds.trace);
  std::uint64_t allowance = kLeastAllowance + result.search.work / 4;
  try {
    for (auto rules = inquiry.rules; rules->has_missed() && allowance > 0;) {
      inquiry.budget().check();
      rules = rules->next();
      allowance -= std::min(allowance, search_briefly(inquiry, rules, allowance));
    }
  } catch (const engine::OutOfBudget&) {
    result.met_limit = true;
  } catch (const std::bad_alloc&) {
    result.met_limit = true;
  }
}

}  // namespace plateau::checker
