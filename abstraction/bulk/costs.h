// What the prover counts as work, in the units of engine/pace.h, and how large a system it takes
// on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "engine/automata/automata.h"

namespace plateau::abstraction::bulk {

constexpr std::size_t kMostMachines = 128;

constexpr std::uint64_t kWorkPerMove = 5;
constexpr std::uint64_t kWorkPerCell = 10;
constexpr std::uint64_t kWorkPerSketch = 10;
constexpr std::uint64_t kWorkPerAnswer = 60;  // Of the model.

// Adds to `work` the answers that the model gives during its life. Counting them takes a look at
// every machine, so the total may lag by a few ticks.
class Meter {
 public:
  Meter(std::uint64_t& work, const engine::Automata& automata)
      : work_(work),
        automata_(automata),
        answers_(automata.interpretations()),
        effort_(automata.effort()) {}
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;
  ~Meter() { settle(); }

  // After something that may have asked the model. One answer can take long, so that shows at once.
  void tick() {
    constexpr std::uint32_t kTicksPerCount = 32;
    if (++ticks_ % kTicksPerCount == 0 ||
        automata_.effort() > effort_ + kTicksPerCount * kWorkPerAnswer)
      settle();
  }

  void settle() {
    const std::uint64_t answers = automata_.interpretations();
    const std::uint64_t effort = automata_.effort();
    work_ += kWorkPerAnswer * (answers - std::exchange(answers_, answers)) +
             (effort - std::exchange(effort_, effort));
  }

 private:
  std::uint64_t& work_;
  const engine::Automata& automata_;
  std::uint64_t answers_;
  std::uint64_t effort_;
  std::uint32_t ticks_ = 0;
};

}  // namespace plateau::abstraction::bulk
