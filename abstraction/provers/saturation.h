// The saturation prover: closures of the abstract system as decision diagrams.
//
// A coarse abstraction may grow without end and never go wrong, so several ladders, which begin on
// different rungs, share the effort.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "abstraction/bulk/channels.h"
#include "abstraction/terms/result.h"
#include "engine/budget.h"
#include "engine/model.h"

namespace plateau::abstraction {

namespace bulk {
class Ladder;
}

class SaturationProver {
 public:
  // Where they begin.
  static std::vector<bulk::Precision> usual_ladders();

  // Makes no attempt on a model that starts with a message in a queue.
  SaturationProver(engine::Model& model, engine::Budget& budget, bulk::Aim aim,
                   const std::vector<bulk::Precision>& ladders = usual_ladders());
  ~SaturationProver();

  bool has_attempts() const { return !ladders_.empty(); }
  // Whether a diagram has closed, and is being asked about liveness.
  bool is_on_liveness() const;
  // Lets the ladders work side by side, for about that long on average. A proof of safety is given
  // once, and one of liveness may follow it.
  std::optional<Grounds> advance(std::uint64_t allowance);
  std::uint64_t work() const;

 private:
  std::optional<Grounds> new_proof();
  void keep_within_memory();

  engine::Budget& budget_;
  std::vector<std::unique_ptr<bulk::Ladder>> ladders_;
  std::uint64_t ended_work_ = 0;
  bool has_proved_safety_ = false;
};

}  // namespace plateau::abstraction
