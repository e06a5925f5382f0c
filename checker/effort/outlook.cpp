#include "checker/effort/outlook.h"

#include <algorithm>

namespace plateau::checker {
namespace {

constexpr double kLeastShare = 1.0 / 16;
constexpr double kGreatestShare = 8;

// Most bugs are shallow, so a first bound that takes a while gives the hunt an early spurt.
constexpr double kStartOfSpurt = 1e6;
constexpr double kEndOfSpurt = 12e6;
constexpr double kSpurtWithCheapStates = 0.2;  // The search itself soon meets shallow bugs.

// A processor does about 50 million units in a second.
constexpr double kPatience = 4e9;
constexpr double kPatienceWhileWidening = 8e8;
constexpr double kPatienceWithCostlyStates = 2e8;
constexpr double kPatienceWhileInterpreting = 6e7;
constexpr std::uint64_t kWorkOfCostlyState = 150;

}  // namespace

void Outlook::note(const Level& level) {
  if (level.work > last_.work)
    earned_ += earned_from_start(level.work) - earned_from_start(last_.work);
  const std::uint64_t width = level.states - std::min(level.states, last_.states);
  widest_level_ = level.bound == last_.bound ? std::max(widest_level_, width) : 0;
  last_ = level;
  if (level.bound > 1 || 2 * width < widest_level_) {
    patience_ = kPatience;
  } else if (2 * level.interpreting > level.work) {
    // Local states seldom recur, and every prover needs them all.
    patience_ = kPatienceWhileInterpreting;
  } else {
    const bool is_costly = level.work > kWorkOfCostlyState * level.states;
    patience_ = is_costly ? kPatienceWithCostlyStates : kPatienceWhileWidening;
  }
}

std::uint64_t Outlook::earned(std::uint64_t search_work) const {
  const double since =
      earned_from_start(std::max(search_work, last_.work)) - earned_from_start(last_.work);
  return static_cast<std::uint64_t>(earned_ + since);
}

// As if the outlook had always been what it is now. The share grows in step with the work.
double Outlook::earned_from_start(std::uint64_t search_work) const {
  const auto work = static_cast<double>(search_work);
  const double patience = patience_ > 0 ? patience_ : kPatienceWhileInterpreting;
  const double ramp = std::min(work, kGreatestShare * patience);
  const double pace = patience <= kPatienceWithCostlyStates ? 1 : kSpurtWithCheapStates;
  const double spurt = last_.bound <= 1 ? pace * std::clamp(work, kStartOfSpurt, kEndOfSpurt) : 0;
  return kLeastShare * work + spurt + ramp * ramp / (2 * patience) + kGreatestShare * (work - ramp);
}

}  // namespace plateau::checker
