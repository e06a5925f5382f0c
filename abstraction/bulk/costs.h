// What the prover counts as work, in the units of engine/pace.h, and how large a system it takes
// on.
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/automata/automata.h"

namespace plateau::abstraction::bulk {

constexpr std::size_t kMostMachines = 128;

constexpr std::uint64_t kWorkPerMove = 5;
constexpr std::uint64_t kWorkPerCell = 10;
constexpr std::uint64_t kWorkPerSketch = 10;
constexpr std::uint64_t kWorkPerAnswer = 60;  // Of the model.

// Adds to `work` the answers that the model gives during its life.
class Charge {
 public:
  Charge(std::uint64_t& work, const engine::Automata& automata)
      : work_(work), automata_(automata), before_(spent()) {}
  ~Charge() { work_ += spent() - before_; }

 private:
  std::uint64_t spent() const {
    return kWorkPerAnswer * automata_.interpretations() + automata_.effort();
  }

  std::uint64_t& work_;
  const engine::Automata& automata_;
  std::uint64_t before_;
};

}  // namespace plateau::abstraction::bulk
