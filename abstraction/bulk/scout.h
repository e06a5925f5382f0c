// Meets machines ahead of the saturation, which must start again for each that is new to it.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/automata/automata.h"
#include "support/random.h"

namespace plateau::abstraction::bulk {

// Takes random runs with exact queues and no monitors. A machine too many does no harm.
class Scout {
 public:
  explicit Scout(engine::Automata& automata) : automata_(automata) {}

  // Runs for about that much work.
  void explore(std::uint64_t allowance);

  // Those that its runs have created.
  const std::vector<engine::Slot>& machines() const { return machines_; }
  std::uint64_t work() const { return work_; }

 private:
  struct Walker {
    engine::LocalIndex local = engine::kNotCreated;
    std::vector<engine::MessageId> queue;
  };

  bool step(std::vector<Walker>& state, engine::Slot slot);
  void take(std::vector<Walker>& state, engine::Slot slot, const engine::Move& move);

  engine::Automata& automata_;
  Random random_{0};
  std::vector<engine::Slot> machines_;
  std::uint64_t work_ = 0;
};

}  // namespace plateau::abstraction::bulk
