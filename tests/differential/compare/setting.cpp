#include "tests/differential/compare/setting.h"

#include <utility>

#include "tests/differential/reference/printer.h"

namespace plateau::compare {
namespace {

using abstraction::Prover;

constexpr std::uint64_t kProbingWork = 20'000;

}  // namespace

std::vector<Setting> draw_settings(std::uint64_t seed, const reference::Exploration& exploration,
                                   std::uint64_t work) {
  reference::Random random(~seed);
  std::vector<Setting> settings = {
      {.work = work},
      {.options = {.prover = Prover::Convergence, .reduce = false, .infer = false}, .work = work}};
  const auto add = [&](Prover prover) -> Setting& {
    return settings.emplace_back(Setting{
        .options = {.prover = prover, .reduce = random.percent(50), .infer = random.percent(50)},
        .work = kProbingWork});
  };
  add(Prover::Convergence).options.infer = true;
  add(Prover::Closure);
  for (const Prover prover : {Prover::Convergence, Prover::Closure}) {
    add(prover).options.prefix = random.below(3);
    Setting& with_claims = add(random.percent(30) ? Prover::Auto : prover);
    for (int left = random.percent(25) ? 2 : 1; left > 0; --left) {
      std::optional<reference::Claim> claim = draw_claim(exploration, random);
      if (claim) with_claims.claims.push_back(std::move(*claim));
    }
  }
  settings.push_back({.options = {.bound = random.between(1, 6)}, .work = kProbingWork});
  // Small programs would never come to the early end of a closure otherwise.
  settings.push_back(
      {.options = {.prover = Prover::Closure, .work_before_early_end = 0}, .work = kProbingWork});
  settings.push_back({.options = {.prover = Prover::Saturation}, .work = 3 * kProbingWork});
  // A trap would hide what the provers make of the program's safety.
  for (std::size_t index = kAlgorithm1; index < settings.size(); ++index) {
    settings[index].options.liveness = index != kAlgorithm1 && random.percent(70);
  }
  if (random.percent(25)) {
    settings[random.below(static_cast<int>(settings.size()))].compares_threads = true;
  }
  return settings;
}

std::string flags(const Setting& setting) {
  const abstraction::Options& options = setting.options;
  std::string text;
  if (options.bound) text += " --bound " + std::to_string(*options.bound);
  if (options.prover == Prover::Convergence) text += " --prover convergence";
  if (options.prover == Prover::Closure) text += " --prover closure";
  if (options.prover == Prover::Saturation) text += " --prover saturation";
  if (options.prefix) text += " --prefix " + std::to_string(*options.prefix);
  if (!options.reduce) text += " --no-reduce";
  for (const std::string& technique : options.without) text += " --without " + technique;
  if (!options.liveness) text += " --no-liveness";
  if (!options.infer) text += " --no-infer";
  if (options.work_before_early_end == 0) text += " (trying the early end at once)";
  for (const reference::Claim& claim : setting.claims) {
    text +=
        " --invariant '" + reference::machine_name(claim.type) + ": " + print(claim.formula) + "'";
  }
  return text;
}

}  // namespace plateau::compare
