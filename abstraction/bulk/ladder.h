// A series of attempts, each finer than the last where that one went wrong.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "abstraction/bulk/attempt.h"
#include "abstraction/bulk/channels.h"
#include "engine/automata/automata.h"
#include "engine/budget.h"

namespace plateau::abstraction::bulk {

// Shares only the model with others, so ladders can work side by side and still count the same.
class Ladder {
 public:
  Ladder(engine::Model& model, Precision first, Aim aim);

  // Until it has used up this allowance and the earlier ones, an attempt has closed, or it is over.
  void climb(std::uint64_t allowance, const engine::Budget& budget);
  void give_up();

  bool is_over() const { return !attempt_; }
  // The number of states, once an attempt has closed.
  std::optional<std::uint64_t> closure() const { return closure_; }
  bool is_on_liveness() const { return attempt_ && attempt_->is_on_liveness(); }
  bool has_shown_liveness() const { return has_shown_liveness_; }
  std::uint64_t work() const { return work_of_attempts() + scout_.work(); }
  std::uint32_t fineness() const { return channels_.fineness(); }
  std::size_t bytes() const;

 private:
  std::uint64_t work_of_attempts() const { return ended_work_ + (attempt_ ? attempt_->work() : 0); }
  void follow(const Outcome& outcome);

  engine::Automata automata_;
  Channels channels_;
  Scout scout_{automata_};
  Aim aim_;
  std::optional<Attempt> attempt_;
  std::optional<std::uint64_t> closure_;
  bool has_shown_liveness_ = false;
  std::uint64_t ended_work_ = 0;
  std::uint64_t limit_ = 0;
};

}  // namespace plateau::abstraction::bulk
