#include "checker/delays/delay_hunt.h"

#include <algorithm>
#include <utility>

#include "checker/delays/usual_answers.h"

namespace plateau::checker {
namespace {

constexpr std::uint64_t kWorkWithFreeChoices = 2'000'000;
constexpr std::uint64_t kMostBytesOfDelays = 300'000'000;

}  // namespace

DelayHunt::DelayHunt(const Subject& subject, const engine::Budget& budget, std::uint64_t most_bytes)
    : subject_(subject), budget_(budget), most_bytes_(std::min(most_bytes, kMostBytesOfDelays)) {}

void DelayHunt::advance(std::uint64_t work) {
  is_over_ = true;  // If this throws.
  try {
    search(work);
    is_over_ = search_->is_over() || search_->bytes() > most_bytes_;
  } catch (const engine::OutOfBudget&) {
    if (!search_) return;
  }
  if (auto covered = search_->coverage()) coverage_ = std::move(covered);
  bug_ = search_->bug();
  if (is_over_) search_.reset();
}

void DelayHunt::search(std::uint64_t work) {
  if (!search_) search_.emplace(subject_, budget_);
  if (!has_usual_answers_ && work_ >= kWorkWithFreeChoices && search_->is_held_up_by_choices()) {
    has_usual_answers_ = true;
    search_.emplace(subject_, budget_, find_usual_answers(subject_, budget_, work_));
  }
  const std::uint64_t before = search_->work();
  while (!search_->is_over() && search_->work() < before + work) search_->advance();
  work_ += search_->work() - before;
}

}  // namespace plateau::checker
