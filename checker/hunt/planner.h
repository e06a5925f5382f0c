// Decides where each run of a hunt starts and how long it may be. It learns from the runs in their
// order, and uses what it has learnt only from the next generation of runs on. So a route follows
// from the seed and the run's number, however the runs of a generation are shared among threads.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "checker/hunt/limits.h"
#include "checker/hunt/novelty.h"
#include "checker/hunt/random_run.h"

namespace plateau::checker {

class Planner {
 public:
  Planner(std::uint64_t seed, const HuntLimits& limits, bool seeks_novelty,
          std::size_t instructions);

  // The first run that cannot be planned yet.
  std::uint64_t end_of_generation() const { return end_of_generation_; }
  // For a run of the present generation.
  Route route(std::uint64_t index) const;
  // Null if novelty is not sought.
  const Features* known() const { return seeks_novelty_ ? &known_ : nullptr; }

  void learn(std::uint64_t index, const RunSummary& summary);

 private:
  static constexpr std::size_t kLengths = 6;
  static constexpr std::uint64_t kLeastGeneration = 8;

  // Routes that end where something new was seen, oldest first.
  struct Shelf {
    std::vector<Route> routes;
    std::size_t published = 0;
  };

  struct Endings {
    std::uint64_t runs = 0;
    std::uint64_t ended = 0;
  };

  std::size_t length_of(std::uint64_t index) const;
  void keep_if_new(const Route& played, const std::vector<Sighting>& sightings);
  void begin_generation();

  std::uint64_t seed_;
  HuntLimits limits_;
  bool seeks_novelty_;
  std::uint64_t end_of_generation_ = kLeastGeneration;
  Features known_;
  std::array<Shelf, 2> shelves_;  // By Novelty.
  std::array<Endings, kLengths> endings_;
  std::size_t length_for_program_ = 0;
  std::size_t least_length_ = 0;
  std::uint64_t cost_of_fresh_ = 0;
  std::uint64_t cost_of_resumed_ = 0;
  std::uint64_t odds_to_resume_ = 2;  // One run in so many does.
};

}  // namespace plateau::checker
