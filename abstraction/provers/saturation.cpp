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

SaturationProver::SaturationProver(engine::Model& model, engine::Budget& budget,
                                   const std::vector<bulk::Precision>& ladders)
    : budget_(budget) {
  for (const engine::Start& start : model.starts()) {
    if (!start.queue.empty()) return;
  }
  for (const bulk::Precision first : ladders) {
    ladders_.push_back(std::make_unique<bulk::Ladder>(model, first));
  }
}

SaturationProver::~SaturationProver() = default;

std::optional<Grounds> SaturationProver::advance(std::uint64_t allowance) {
  limit_ += allowance;
  engine::parallel_for(ladders_.size(), [&](std::size_t index, std::size_t /*worker*/) {
    ladders_[index]->climb(limit_, budget_);
  });
  for (const auto& ladder : ladders_) {
    if (const std::optional<std::uint64_t> states = ladder->closure()) {
      return Grounds{.prover = Proof::Saturation, .states = *states, .techniques = {"saturation"}};
    }
  }
  keep_within_memory();
  for (const auto& ladder : ladders_) ended_work_ += ladder->is_over() ? ladder->work() : 0;
  std::erase_if(ladders_, [](const auto& ladder) { return ladder->is_over(); });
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
