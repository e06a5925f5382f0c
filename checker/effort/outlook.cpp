#include "checker/effort/outlook.h"

#include <algorithm>

namespace plateau::checker {
namespace {

constexpr double kLeastShare = 1.0 / 32;

// A small program has little code for hunts to explore, and its search is likelier to end.
constexpr double kLeastHeadStart = 3e6;
constexpr double kGreatestHeadStart = 150e6;
constexpr double kInstructionsOfTinyProgram = 140;

// Most bugs are shallow, so the first bound gives the hunt an early spurt.
constexpr double kEndOfSpurt = 10e6;
constexpr double kSpurtWithCheapStates = 0.4;  // The search itself soon meets shallow bugs.
constexpr std::uint64_t kWorkOfCostlyState = 150;

// Forecasts from which on a search is taken to be widening, and hopeless.
constexpr double kWideningForecast = 1;
constexpr double kHopelessForecast = 20;
constexpr std::size_t kLevelsToDouble = 10;

// A share that grows in step with the search's work.
struct Ramp {
  double start;
  double patience;  // The work from the start to a share of one to one.
  double greatest_share;

  double total(double work) const {
    const double past = std::max(work - start, 0.0);
    const double rising = std::min(past, greatest_share * patience);
    return rising * rising / (2 * patience) + greatest_share * (past - rising);
  }
};

// A processor does some 30 million units in a second.
constexpr Ramp kWhileEnding{100e6, 300e6, 1};
constexpr Ramp kWhileWidening{25e6, 25e6, 5};
constexpr Ramp kWhileHopeless{0, 3e6, 12};
// Such a search has few levels, and hunts soon see all that they can.
constexpr Ramp kWhileWideningInShallows{50e6, 100e6, 5};
constexpr Ramp kInAbyss{4e6, 0.7e6, 30};

constexpr std::uint64_t kMostStepsInShallows = 64;
constexpr std::uint64_t kLeastStepsInAbyss = 400;
constexpr std::size_t kLeastInstructionsInAbyss = 800;

double head_start_for(std::size_t instructions) {
  const double smallness =
      kInstructionsOfTinyProgram / static_cast<double>(std::max<std::size_t>(instructions, 1));
  return std::clamp(kGreatestHeadStart * smallness * smallness * smallness, kLeastHeadStart,
                    kGreatestHeadStart);
}

}  // namespace

// The last three stretches of levels give a rate of growth and its decline, and both are taken to
// go on. A stretch holds half of the round's states, if there are enough levels for that.
std::optional<double> forecast_of_round(const std::vector<std::uint64_t>& totals) {
  constexpr double kSlowestDecline = 0.97;
  constexpr int kStretchesAhead = 200;
  const std::size_t levels = totals.size() - 1;
  std::size_t length = 2;
  if (levels < 3 * length) return std::nullopt;
  const auto stretch = [&](std::size_t age) {
    const std::size_t end = levels - age * length;
    return static_cast<double>(1 + totals[end] - totals[end - length]);
  };
  const auto stored = static_cast<double>(1 + totals.back() - totals.front());
  while (3 * (length + 1) <= levels && 2 * stretch(0) < stored) ++length;
  double growth = stretch(0) / stretch(1);
  const double decline = std::min(growth / (stretch(1) / stretch(2)), kSlowestDecline);
  double width = stretch(0);
  double ahead = 0;
  for (int i = 0; i < kStretchesAhead && width >= 1; ++i) {
    growth *= decline;
    width *= growth;
    ahead += width;
  }
  return ahead / static_cast<double>(1 + totals.back());
}

Outlook::Outlook(std::size_t instructions)
    : instructions_(instructions), head_start_(head_start_for(instructions)) {}

void Outlook::note_runs(std::uint64_t most_steps, bool have_all_ended) {
  if (have_all_ended) {
    if (most_steps <= kMostStepsInShallows) depth_ = Depth::Shallow;
  } else if (most_steps >= kLeastStepsInAbyss && instructions_ >= kLeastInstructionsInAbyss) {
    depth_ = Depth::Abyss;
  }
}

void Outlook::note_lost_work(std::uint64_t work) {
  if (depth_ == Depth::Abyss) earned_.beside += static_cast<double>(work);
}

void Outlook::begin_search() {
  earned_ = {.beside = earned_.beside + earned_.yielded};
  last_ = {.bound = 1};
  totals_ = {0};
  next_forecast_ = 0;
  states_foreseen_.reset();
  prospect_ = Prospect::Widening;
}

void Outlook::note(const Level& level) {
  earned_ = earned(level.work);
  if (level.bound != last_.bound || level.states < totals_.back()) {
    totals_.clear();
    states_foreseen_.reset();
  }
  totals_.push_back(level.states);
  last_ = {level.bound, level.states, std::max(level.work, last_.work)};
  if (level.work < next_forecast_) return;
  next_forecast_ = level.work + level.work / 16;  // A deep search has many cheap levels.
  prospect_ = judge_prospect();
}

Outlook::Prospect Outlook::judge_prospect() {
  const std::optional<double> forecast = forecast_of_round(totals_);
  if (!forecast) return last_.bound > 1 ? Prospect::Ending : Prospect::Widening;
  if (*forecast < kWideningForecast) {
    if (depth_ != Depth::Abyss || static_cast<double>(last_.work) < kLeastHeadStart)
      return Prospect::Ending;
    // An end that has been foreseen in vain is not believed again.
    const auto states = static_cast<double>(totals_.back());
    if (!states_foreseen_) states_foreseen_ = states * (1 + *forecast);
    return states > 2 * *states_foreseen_ ? Prospect::Widening : Prospect::Ending;
  }
  // A deep and narrow search widens now and then, which says little.
  const std::uint64_t earlier =
      totals_[totals_.size() - std::min(totals_.size(), kLevelsToDouble + 1)];
  const bool is_steep = totals_.back() >= 2 * earlier;
  return is_steep && *forecast >= kHopelessForecast ? Prospect::Hopeless : Prospect::Widening;
}

Outlook::Earnings Outlook::earned(std::uint64_t search_work) const {
  const Earnings now = earned_from_start(std::max(search_work, last_.work));
  const Earnings before = earned_from_start(last_.work);
  return {earned_.beside + (now.beside - before.beside),
          earned_.yielded + (now.yielded - before.yielded)};
}

// As if the outlook had always been what it is now.
Outlook::Earnings Outlook::earned_from_start(std::uint64_t search_work) const {
  const auto work = static_cast<double>(search_work);
  const bool is_costly = last_.work > kWorkOfCostlyState * last_.states;
  const double pace = (is_costly ? 1 : kSpurtWithCheapStates) * kLeastHeadStart / head_start_;
  const double spurt = last_.bound <= 1 ? pace * std::min(work, kEndOfSpurt) : 0;
  Ramp ramp = prospect_ == Prospect::Ending     ? kWhileEnding
              : depth_ == Depth::Abyss          ? kInAbyss
              : prospect_ == Prospect::Hopeless ? kWhileHopeless
              : depth_ == Depth::Shallow        ? kWhileWideningInShallows
                                                : kWhileWidening;
  ramp.start = std::max(ramp.start, head_start_);
  // Provers have less hope too where the search has none.
  const double part_from_all = prospect_ == Prospect::Ending     ? 0
                               : depth_ == Depth::Abyss          ? 1
                               : prospect_ == Prospect::Hopeless ? 0.5
                                                                 : 0;
  const double taken_from_all = part_from_all * ramp.total(work);
  return {kLeastShare * work + spurt + taken_from_all, ramp.total(work) - taken_from_all};
}

}  // namespace plateau::checker
