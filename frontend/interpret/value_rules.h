// Lets a search run a program on fewer values than it has. frontend/condense/ gives the rules.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

class Evaluator;
struct Operation;

// Called from many threads at once. Each call is about the instruction that the state has come to.
class ValueRules {
 public:
  virtual ~ValueRules() = default;

  // Until this is true, only the calls about choices need to be made.
  bool is_watching() const { return is_watching_.load(std::memory_order_acquire); }

  // execute() does nothing special unless it watches the instruction, or an operand has a
  // Value::top_tag() of at least the first mark.
  virtual bool watches(Address address) const = 0;
  virtual std::uint32_t first_mark() const = 0;

  // The alternatives that stand for all, in ascending order. None if each is needed.
  virtual std::vector<std::uint32_t> offer(MachineState& state) = 0;
  // True if it has made the choice and moved the state past it.
  virtual bool choose(MachineState& state, std::uint32_t index) = 0;

  // In place of Evaluator::compute and Evaluator::update. The quick interpreter caches its effect,
  // so there it may read only the operands and the machine's notes, and teaches nothing the second
  // time.
  virtual void execute(MachineState& state, Evaluator& evaluator) = 0;
  virtual void rest(MachineState& state) = 0;
  // Before the machine runs on.
  virtual void hand_over(MachineState& state, Operation& operation) = 0;
  virtual void take_over(MachineState& state, EventIndex event, Value& payload) = 0;

 protected:
  void begin_watching() {
    if (!is_watching()) is_watching_.store(true, std::memory_order_release);
  }

 private:
  std::atomic<bool> is_watching_{false};
};

}  // namespace plateau::frontend
