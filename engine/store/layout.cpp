#include "engine/store/layout.h"

#include <utility>

#include "engine/limit_reached.h"
#include "engine/store/recoder.h"

namespace plateau::engine {
namespace {

// A program that keeps creating machines would otherwise pay a repack for each.
void add_cells_in_advance(std::vector<CellDemand>& demands) {
  constexpr std::size_t kManyCells = 32;
  constexpr Range kGuess = {16, true};
  const std::size_t total = demands.size() >= kManyCells ? demands.size() * 3 / 2 : 0;
  while (demands.size() < total) {
    demands.push_back({static_cast<Slot>(demands.size()), kGuess, kGuess});
  }
}

}  // namespace

Layout::Layout(CellCounts cell_counts, KeySet& set, Budget& budget)
    : cell_counts_(std::move(cell_counts)),
      set_(set),
      budget_(budget),
      codec_(std::make_unique<StateCodec>(demands(), shape_)) {}

std::vector<CellDemand> Layout::demands() const {
  std::vector<CellDemand> demands = cell_counts_();
  for (CellDemand& demand : demands) {
    const CellDemand last =
        demand.slot < last_demands_.size() ? last_demands_[demand.slot] : CellDemand{};
    demand.locals.growing = demand.locals.count > last.locals.count;
    demand.queues.growing = demand.queues.count > last.queues.count;
  }
  return demands;
}

// From the cheapest way to the dearest.
void Layout::make_room(std::uint64_t size) {
  if (codec_->make_room(demands(), budget_)) return;
  if (codec_->ran_out_of_ids()) {
    if (rebalance(size)) return;
    lower_fanout();
  }
  change_codec(size);
}

// By these sizes it shows which numbers grow, and which go together.
void Layout::review(std::uint64_t size) {
  if (reviews_ == 0 && size > 50'000) {
    ++reviews_;
    change_codec(size);
    try_other_grouping(size);
  } else if (reviews_ == 1 && size > 500'000) {
    ++reviews_;
    try_other_grouping(size);
    if (codec_->interned_words() > size / 8) rebalance(size);
  }
}

// Machines that mirror each other's data have nearly as many joint cells as there are states, but
// far fewer joint local states, and joint queues.
void Layout::try_other_grouping(std::uint64_t size) {
  const std::uint64_t words = codec_->interned_words();
  if (words < size / 5) return;
  shape_.queues_apart = !shape_.queues_apart;
  change_codec(size);
  if (codec_->interned_words() < words / 2) return;
  shape_.queues_apart = !shape_.queues_apart;
  change_codec(size);
}

bool Layout::rebalance(std::uint64_t size) {
  const KeyConverter convert = codec_->rebalance_ids();
  if (!convert) return false;
  Repack repack(set_, size, budget_);
  repack.convert(convert);
  repack.fill(set_);
  convert_lists(held_, convert);
  return true;
}

void Layout::lower_fanout() {
  if (shape_.fanout == Shape::kMinFanout) {
    throw LimitReached{"one half of the machines has more than 2^31 joint states"};
  }
  --shape_.fanout;
}

void Layout::change_codec(std::uint64_t size) {
  std::vector<CellDemand> wanted = demands();
  const bool has_new_cells = wanted.size() > last_demands_.size();
  last_demands_.resize(wanted.size());
  for (const CellDemand& demand : wanted) last_demands_[demand.slot] = demand;
  if (has_new_cells) add_cells_in_advance(wanted);

  Repack repack(set_, size, budget_);
  for (;; lower_fanout()) {
    auto wider = std::make_unique<StateCodec>(wanted, shape_);
    const KeyConverter convert = Recoder(*codec_, *wider);
    const auto make_more_room = [&] { return wider->make_room({}, budget_); };
    if (!repack.convert(convert, make_more_room, Recoder(*wider, *codec_))) continue;
    repack.fill(set_);
    convert_lists(held_, convert);
    codec_ = std::move(wider);
    return;
  }
}

}  // namespace plateau::engine
