// The ways in which each random program is checked.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "abstraction/terms/options.h"
#include "tests/differential/reference/claim.h"

namespace plateau::compare {

struct Setting {
  abstraction::Options options;  // Without invariants: the claims stand for them.
  std::vector<reference::Claim> claims;
  std::uint64_t work = 0;         // A limit on Progress::work, so that every run repeats exactly.
  bool compares_threads = false;  // Run again on several threads.
};

// Indexes into the settings.
constexpr std::size_t kDefaults = 0;
constexpr std::size_t kAlgorithm1 = 1;

// Each prover, with and without reductions, inference, a fixed prefix and invariants.
// The first two settings, whose proofs are counted, get the given work; the others get little.
std::vector<Setting> draw_settings(std::uint64_t seed, const reference::Exploration& exploration,
                                   std::uint64_t work);

// As arguments of `plateau check`.
std::string flags(const Setting& setting);

}  // namespace plateau::compare
