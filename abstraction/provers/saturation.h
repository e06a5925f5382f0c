// The saturation prover: closures of the abstract system as decision diagrams.
//
// A ladder is a series of attempts, each finer than the last where that one went wrong. A coarse
// abstraction may also grow without end and never go wrong, so several ladders, which begin on
// different rungs, share the effort.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "abstraction/bulk/channels.h"
#include "abstraction/terms/result.h"
#include "engine/automata/automata.h"
#include "engine/budget.h"

namespace plateau::abstraction {

class SaturationProver {
 public:
  // Where they begin.
  static std::vector<bulk::Precision> usual_ladders();

  SaturationProver(engine::Model& model, engine::Budget& budget,
                   const std::vector<bulk::Precision>& ladders = usual_ladders());
  ~SaturationProver();

  bool has_attempts() const { return !ladders_.empty(); }
  // Works for about that long.
  std::optional<Grounds> advance(std::uint64_t allowance);
  std::uint64_t work() const { return work_; }

 private:
  class Ladder;

  void keep_within_memory();

  engine::Automata automata_;
  engine::Budget& budget_;
  std::vector<std::unique_ptr<Ladder>> ladders_;
  std::uint64_t work_ = 0;
};

}  // namespace plateau::abstraction
