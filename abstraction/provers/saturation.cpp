#include "abstraction/provers/saturation.h"

#include <algorithm>

#include "abstraction/bulk/attempt.h"
#include "abstraction/bulk/refinement.h"
#include "engine/limit_reached.h"

namespace plateau::abstraction {

class SaturationProver::Ladder {
 public:
  Ladder(engine::Automata& automata, bulk::Precision first)
      : automata_(automata), channels_(first), attempt_(std::in_place, automata, channels_) {}

  // The number of states, once an attempt has closed.
  std::optional<std::uint64_t> advance(std::uint64_t allowance) {
    const std::optional<bulk::Outcome> outcome = attempt_->advance(allowance);
    if (!outcome) return std::nullopt;
    if (outcome->kind == bulk::Outcome::Kind::Closed) return outcome->states;
    give_up();
    if (bulk::refine(channels_, *outcome)) attempt_.emplace(automata_, channels_);
    return std::nullopt;
  }

  void give_up() {
    ended_work_ = work();
    attempt_.reset();
  }

  bool is_over() const { return !attempt_; }
  std::uint64_t work() const { return ended_work_ + (attempt_ ? attempt_->work() : 0); }
  std::size_t bytes() const { return attempt_ ? attempt_->bytes() : 0; }

 private:
  engine::Automata& automata_;
  bulk::Channels channels_;
  std::optional<bulk::Attempt> attempt_;
  std::uint64_t ended_work_ = 0;
};

std::vector<bulk::Precision> SaturationProver::usual_ladders() {
  using bulk::Rung;
  return {{Rung::Ambient, 1}, {Rung::Bag, bulk::kMostCopies}, {Rung::Ordered, 1}};
}

SaturationProver::SaturationProver(engine::Model& model, engine::Budget& budget,
                                   const std::vector<bulk::Precision>& ladders)
    : automata_(model), budget_(budget) {
  for (const bulk::Precision first : ladders) {
    ladders_.push_back(std::make_unique<Ladder>(automata_, first));
  }
}

SaturationProver::~SaturationProver() = default;

std::optional<Grounds> SaturationProver::advance(std::uint64_t allowance) {
  budget_.check();
  Ladder& ladder = **std::min_element(
      ladders_.begin(), ladders_.end(),
      [](const auto& first, const auto& second) { return first->work() < second->work(); });
  const std::uint64_t before = ladder.work();
  std::optional<std::uint64_t> states;
  try {
    states = ladder.advance(allowance);
  } catch (const engine::LimitReached&) {
    ladder.give_up();
  }
  work_ += ladder.work() - before;
  if (states)
    return Grounds{.prover = Proof::Saturation, .states = *states, .techniques = {"saturation"}};
  automata_.refresh();
  keep_within_memory();
  std::erase_if(ladders_, [](const auto& each) { return each->is_over(); });
  return std::nullopt;
}

// The search needs the memory too, and a diagram this large seldom closes.
void SaturationProver::keep_within_memory() {
  constexpr std::size_t kMostBytes = std::size_t{512} << 20;
  std::size_t total = 0;
  for (const auto& ladder : ladders_) total += ladder->bytes();
  if (total <= kMostBytes) return;
  (*std::max_element(ladders_.begin(), ladders_.end(), [](const auto& first, const auto& second) {
    return first->bytes() < second->bytes();
  }))->give_up();
}

}  // namespace plateau::abstraction
