#include "abstraction/bulk/ladder.h"

#include "abstraction/bulk/refinement.h"
#include "engine/limit_reached.h"

namespace plateau::abstraction::bulk {

Ladder::Ladder(engine::Model& model, Precision first, Aim aim)
    : automata_(model),
      channels_(first),
      aim_(aim),
      attempt_(std::in_place, automata_, channels_, scout_) {}

void Ladder::climb(std::uint64_t allowance, const engine::Budget& budget) {
  limit_ += allowance;
  try {
    while (attempt_ && work() < limit_) {
      budget.check();
      if (const std::optional<Outcome> outcome = attempt_->advance(limit_ - work())) {
        follow(*outcome);
        if (outcome->kind == Outcome::Kind::Closed) break;
      }
    }
  } catch (const engine::LimitReached&) {
    give_up();
  }
  automata_.refresh();
}

void Ladder::follow(const Outcome& outcome) {
  const bool has_closed = outcome.kind == Outcome::Kind::Closed;
  if (has_closed) closure_ = outcome.states;
  if (has_closed && aim_ == Aim::Liveness) return attempt_->turn_to_liveness();
  give_up();
  has_shown_liveness_ = outcome.kind == Outcome::Kind::Live;
  if (!has_closed && !has_shown_liveness_ && refine(channels_, outcome)) {
    attempt_.emplace(automata_, channels_, scout_);
  }
}

std::size_t Ladder::bytes() const {
  constexpr std::size_t kBytesPerAnswer = 64;  // With its causes.
  return attempt_ ? attempt_->bytes() + kBytesPerAnswer * automata_.interpretations() : 0;
}

void Ladder::give_up() {
  ended_work_ = work_of_attempts();
  attempt_.reset();
}

}  // namespace plateau::abstraction::bulk
