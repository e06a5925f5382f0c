#include "abstraction/provers/saturation.h"

#include <algorithm>

#include "abstraction/bulk/ladder.h"
#include "abstraction/bulk/refinement.h"
#include "engine/concurrent/parallel.h"

namespace plateau::abstraction {

std::vector<bulk::Precision> SaturationProver::usual_ladders() {
  using bulk::Rung;
  return {{Rung::Ambient, 1}, {Rung::Bag, bulk::kMostCopies}, {Rung::Ordered, 1}};
}

SaturationProver::SaturationProver(engine::Model& model, engine::Budget& budget, bulk::Aim aim,
                                   const std::vector<bulk::Precision>& ladders)
    : budget_(budget) {
  for (const engine::Start& start : model.starts()) {
    if (!start.queue.empty()) return;
  }
  for (const bulk::Precision first : ladders) {
    ladders_.push_back(std::make_unique<bulk::Ladder>(model, first, aim));
  }
}

SaturationProver::~SaturationProver() = default;

bool SaturationProver::is_on_liveness() const {
  return std::ranges::any_of(ladders_, &bulk::Ladder::is_on_liveness);
}

std::optional<Grounds> SaturationProver::advance(std::uint64_t allowance) {
  // A ladder that has closed is far ahead of the others, so they wait for it.
  const auto closed = std::ranges::find_if(ladders_, &bulk::Ladder::is_on_liveness);
  if (closed != ladders_.end()) {
    (*closed)->climb(allowance, budget_);
  } else {
    // The coarsest closes first as a rule. Of three, it gets as much as the two others, which also
    // keeps two threads busy.
    std::ranges::stable_sort(ladders_, {}, &bulk::Ladder::fineness);
    const std::size_t count = ladders_.size();
    engine::parallel_for(count, [&](std::size_t index, std::size_t /*worker*/) {
      ladders_[index]->climb(2 * allowance * (count - index) / (count + 1), budget_);
    });
  }
  std::optional<Grounds> proof = new_proof();
  keep_within_memory();
  for (const auto& ladder : ladders_) ended_work_ += ladder->is_over() ? ladder->work() : 0;
  std::erase_if(ladders_, [](const auto& ladder) { return ladder->is_over(); });
  return proof;
}

std::optional<Grounds> SaturationProver::new_proof() {
  for (const auto& ladder : ladders_) {
    if (!ladder->closure() || (has_proved_safety_ && !ladder->has_shown_liveness())) continue;
    has_proved_safety_ = true;
    return Grounds{.prover = Proof::Saturation,
                   .states = *ladder->closure(),
                   .proves_liveness = ladder->has_shown_liveness(),
                   .techniques = {"saturation"}};
  }
  return std::nullopt;
}

std::uint64_t SaturationProver::work() const {
  std::uint64_t total = ended_work_;
  for (const auto& ladder : ladders_) total += ladder->work();
  return total;
}

// The search needs the memory too, and a diagram this large seldom closes.
void SaturationProver::keep_within_memory() {
  constexpr std::size_t kMostBytes = std::size_t{512} << 20;
  std::size_t total = 0;
  for (const auto& ladder : ladders_) total += ladder->bytes();
  if (total <= kMostBytes) return;
  const auto is_smaller = [](const auto& first, const auto& second) {
    return first->bytes() < second->bytes();
  };
  (*std::max_element(ladders_.begin(), ladders_.end(), is_smaller))->give_up();
}

}  // namespace plateau::abstraction
