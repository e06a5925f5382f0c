#include "checker/hunt/planner.h"

#include <algorithm>
#include <bit>

#include "support/random.h"

namespace plateau::checker {
namespace {

constexpr std::uint64_t kStepsOfUniformRun = 100'000;
constexpr std::uint64_t kLargestGeneration = 4'096;

// These keep the memory of a hunt within some tens of megabytes.
constexpr std::size_t kMostFeatures = 400'000;
constexpr std::size_t kMostRoutes = 20'000;
constexpr std::size_t kMostLegs = 24;

int log_of_length(std::size_t length) {
  return 8 + 2 * static_cast<int>(length);
}

Route up_to_step(Route route, std::uint64_t step) {
  while (route.size() > 1 && route[route.size() - 2].last_step >= step) route.pop_back();
  route.back().last_step = step;
  return route;
}

}  // namespace

// A run needs about as many steps as the program has instructions to get anywhere.
Planner::Planner(std::uint64_t seed, const HuntLimits& limits, bool seeks_novelty,
                 std::size_t instructions)
    : seed_(seed), limits_(limits), seeks_novelty_(seeks_novelty && !limits.only_uniform) {
  while (length_for_program_ + 1 < kLengths &&
         1U << log_of_length(length_for_program_) < instructions)
    ++length_for_program_;
  least_length_ = length_for_program_;
}

// Every fourth run is four times as long, and so on, so that each length gets a like share.
std::size_t Planner::length_of(std::uint64_t index) const {
  return std::clamp<std::size_t>(std::countr_zero(index + 1) / 2, least_length_, kLengths - 1);
}

Route Planner::route(std::uint64_t index) const {
  constexpr int kDraws = 4;
  constexpr std::uint32_t kLongestRetreatLog = 8;
  Random random(Random(Random(seed_).next() + index).next());
  const Leg last{random.next(), log_of_length(length_of(index)),
                 limits_.steps.value_or(limits_.only_uniform ? kStepsOfUniformRun : UINT64_MAX),
                 limits_.only_uniform, index % 8 == 0};
  if (!random.one_in(odds_to_resume_)) return {last};
  for (int draw = 0; draw < kDraws; ++draw) {
    const Shelf& shelf = shelves_.at(random.below(shelves_.size()));
    if (shelf.published == 0) continue;
    // What was found late is rare, and has had few tries.
    const std::size_t age = random.below(1 + random.below(shelf.published));
    const Route& kept = shelf.routes[shelf.published - 1 - age];
    const std::uint64_t steps = kept.back().last_step;
    if (steps > 1U << last.length_log) continue;
    // A step back lets the new thing happen in another way.
    const std::uint64_t retreat = random.below(1U << random.below(kLongestRetreatLog));
    Route resumed = up_to_step(kept, steps - std::min(steps, retreat));
    resumed.push_back(last);
    return resumed;
  }
  return {last};
}

void Planner::learn(std::uint64_t index, const RunSummary& summary) {
  Endings& endings = endings_.at(length_of(index));
  ++endings.runs;
  endings.ended += summary.ended ? 1 : 0;
  constexpr std::uint64_t kFreeCost = 256;  // Short runs crowd out nothing.
  if (summary.was_resumed) {
    cost_of_resumed_ += summary.cost - std::min(summary.cost, kFreeCost);
  } else {
    cost_of_fresh_ += summary.cost;
  }
  if (!summary.sightings.empty()) keep_if_new(route(index), summary.sightings);
  if (index + 1 == end_of_generation_) begin_generation();
}

void Planner::keep_if_new(const Route& played, const std::vector<Sighting>& sightings) {
  std::array<std::uint64_t, 2> last_news{};
  for (const auto [feature, step, kind] : sightings) {
    if (kind == Novelty::Data && known_.size() >= kMostFeatures) continue;
    if (known_.insert(feature).second) last_news.at(static_cast<std::size_t>(kind)) = step;
  }
  for (std::size_t kind = 0; kind < shelves_.size(); ++kind) {
    std::vector<Route>& routes = shelves_.at(kind).routes;
    if (last_news.at(kind) != 0 && played.size() < kMostLegs)
      routes.push_back(up_to_step(played, last_news.at(kind)));
  }
}

void Planner::begin_generation() {
  end_of_generation_ += std::clamp(end_of_generation_ / 4, kLeastGeneration, kLargestGeneration);
  for (Shelf& shelf : shelves_) {
    if (shelf.routes.size() > kMostRoutes)
      shelf.routes.erase(shelf.routes.begin(), shelf.routes.end() - kMostRoutes / 2);
    shelf.published = shelf.routes.size();
  }
  // What is new comes ever later in a run, so resumed runs would crowd out the fresh ones.
  odds_to_resume_ = 2 * cost_of_resumed_ > cost_of_fresh_ ? 16 : 2;
  // A deadlock or a hot state shows only at the end. Where runs end, none is cut much shorter.
  const auto most_end = [](const Endings& one) { return 2 * one.ended > one.runs; };
  const auto ending =
      static_cast<std::size_t>(std::ranges::find_if(endings_, most_end) - endings_.begin());
  least_length_ = ending < kLengths ? ending : length_for_program_;
}

}  // namespace plateau::checker
