#include "checker/effort/portfolio.h"

#include <algorithm>
#include <new>
#include <utility>

#include "engine/limit_reached.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {
namespace {

using abstraction::Ending;

bool is_light(const Tactic& tactic) {
  return tactic.is_light();
}
bool is_heavy(const Tactic& tactic) {
  return !tactic.is_light();
}

}  // namespace

Portfolio::Portfolio(engine::Model& model, const abstraction::Options& options,
                     engine::Budget& budget, Listener listener)
    : model_(model),
      options_(options),
      listener_(std::move(listener)),
      pace_{budget, [this] {
              const TimeAside aside;  // Hunts keep their own time.
              report();
            }} {}

Progress Portfolio::progress() const {
  Progress now = last_progress_;
  if (search_) {
    now = {search_->bound(), search_->states(), search_->explored(), search_->work(),
           search_->test_has_failed()};
    now.explored += yielded_;
    now.next_level = search_->next_level();
    if (outlook_ != nullptr) {
      const Outlook::Earnings earned = outlook_->earned(now.work);
      now.for_hunts = static_cast<std::uint64_t>(earned.beside + earned.yielded);
    }
  }
  now.is_safe = result_.verdict == abstraction::Verdict::Safe;
  for (const auto& tactic : tactics_) now.work += tactic->work();
  return now;
}

bool Portfolio::advance() {
  try {
    if (stage_ == Stage::Searching) {
      search_level();
    } else if (stage_ == Stage::LastTurns && !give_turns(is_heavy) && !give_turns(is_light)) {
      stage_ = Stage::Over;
    }
  } catch (const Ended&) {
    end_search(Stage::Over);
  } catch (const engine::LimitReached& limit) {
    result_.ending = Ending::ModelLimit;
    result_.limit = limit.what;
    end_search(Stage::LastTurns);
  } catch (const engine::OutOfBudget&) {
    if (stage_ == Stage::Searching) result_.ending = Ending::OutOfBudget;
    end_search(Stage::Over);
  } catch (const std::bad_alloc&) {
    pace_.budget.stop(engine::StopReason::Memory);
    result_.ending = Ending::OutOfBudget;
    end_search(Stage::Over);
  }
  return stage_ != Stage::Over;
}

void Portfolio::search_level() {
  if (!search_) {
    report();
    search_.emplace(model_, options_, pace_, result_);
  }
  search_->advance();
  if (outlook_ != nullptr && result_.verdict != abstraction::Verdict::Safe) {
    outlook_->note({search_->bound(), search_->states(), search_->work()});
    yielded_ = static_cast<std::uint64_t>(outlook_->earned(search_->work()).yielded);
  }
  if (result_.verdict == abstraction::Verdict::Unsafe) {
    search_was_late_ = true;
    give_turns(is_light);
    search_was_late_ = false;
  }
  if (search_->is_over()) {
    const bool is_open =
        result_.verdict == abstraction::Verdict::Conditional ||
        (result_.verdict == abstraction::Verdict::Safe && !is_fully_proved(result_)) ||
        result_.ending == Ending::BoundReached;
    return end_search(is_open ? Stage::LastTurns : Stage::Over);
  }
  report_if_due();
  give_turns(is_light);
  // With a failing run in hand, all that is left to find is a shorter one.
  if (!has_light_find()) give_turns(is_heavy);
  if (should_settle()) return end_search(Stage::Over);
  end_if_called_off(progress());
}

bool Portfolio::has_light_find() const {
  return std::ranges::any_of(
      tactics_, [](const auto& tactic) { return tactic->is_light() && tactic->has_failing_run(); });
}

// True if any took a turn.
bool Portfolio::give_turns(bool (*wanted)(const Tactic&)) {
  bool any = false;
  for (const auto& tactic : tactics_) {
    while (wanted(*tactic) &&
           (result_.verdict != abstraction::Verdict::Safe || tactic->serves_liveness()) &&
           tactic->is_due(progress())) {
      any = true;
      follow(tactic->take_turn(progress()));
      if (!tactic->is_light()) {
        report_if_due();
      } else if (listener_) {
        listener_(progress());  // Its answer counts at the next report.
      }
    }
  }
  return any;
}

void Portfolio::follow(const Finding& finding) {
  if (finding.is_bug) {
    result_.ending = Ending::Decided;
    was_ended_by_find_ = true;
  }
  if (finding.is_bug || (finding.proof && accept_proof(result_, *finding.proof))) throw Ended{};
}

void Portfolio::report() {
  const Progress now = progress();
  reported_work_ = now.work;
  if (listener_ && !listener_(now)) {
    result_.ending = Ending::Declined;
    throw Ended{};
  }
  give_turns(is_light);
  // Only an end between two levels is the same on any number of threads, so a level gets some
  // grace.
  constexpr std::uint64_t kGrace = 4;
  if (stage_ == Stage::Searching)
    end_if_called_off({.work = now.work / kGrace, .for_hunts = now.for_hunts / kGrace});
}

void Portfolio::end_if_called_off(const Progress& now) {
  for (const auto& tactic : tactics_) {
    if (!tactic->calls_it_off(now)) continue;
    result_.ending = Ending::Declined;
    throw Ended{};
  }
}

void Portfolio::report_if_due() {
  constexpr std::uint64_t kWorkBetweenReports = 20'000;
  pace_.budget.check();
  if (progress().work >= reported_work_ + kWorkBetweenReports) report();
}

// After a proof that leaves something open, the search goes on a little for a full one or a
// violation.
bool Portfolio::should_settle() {
  constexpr std::uint32_t kFurtherBounds = 8;
  const Progress now = progress();
  if (result_.verdict != abstraction::Verdict::Conditional && !now.is_safe) return false;
  if (!first_proof_ || first_proof_->is_safe != now.is_safe) first_proof_ = now;
  if (now.is_safe)
    return !options_.require_liveness &&
           now.work > 100 * engine::kLittleWork + first_proof_->work / 2 * 3;
  return now.work > 10 * engine::kLittleWork + 3 * first_proof_->work ||
         now.bound > 2 * first_proof_->bound + kFurtherBounds;
}

void Portfolio::end_search(Stage next) {
  stage_ = next;
  if (result_.verdict == abstraction::Verdict::Safe) {
    result_.ending = Ending::Decided;
    result_.limit.clear();
  }
  result_.work = progress().work;
  if (search_) {
    last_progress_ = progress();
    last_progress_.work = search_->work();
    search_->fill_in_totals();
    search_.reset();
  }
  last_progress_.ending = result_.ending;
}

void Portfolio::go_on_lightly() {
  std::erase_if(tactics_, [](const auto& tactic) { return !tactic->is_light(); });
  stage_ = Stage::LastTurns;
}

}  // namespace plateau::checker
