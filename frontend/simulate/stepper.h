// Steps the machines of a simulator as an Interpreter does, but looks the steps up where that pays.
// What is live afterwards, the marks left and the work counted do not depend on the cache.
//
// Each type of machine has an account. Hits pay half of what they save into it, interpreting pays a
// small tax, and misses draw on it. A machine that misses with its account empty is interpreted for
// the rest of the run.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "frontend/interpret/interpreter.h"
#include "frontend/simulate/execution.h"
#include "frontend/simulate/process.h"
#include "frontend/simulate/step_cache.h"

namespace plateau::frontend {

class Stepper {
 public:
  Stepper(const Code& code, Identities& identities, const ExecutionOptions& options);

  // For what does not step a machine.
  Interpreter& interpreter() { return interpreter_; }

  // While no LocalState is left.
  void empty_full_cache();

  LocalState start(const Identity& self, Value payload);
  void choose(LocalState& local, std::uint32_t index);
  Operation perform(LocalState& local);
  void receive(LocalState& local, EventIndex event, Value payload);
  engine::Heat least_heat() const { return least_heat_; }

  // As if all had been interpreted.
  std::uint64_t work() const { return interpreter_.work() + saved_work_; }
  // In instructions, what it has really taken.
  std::uint64_t effort() const { return interpreter_.work() + upkeep_; }

  // Null until a step has been cached.
  StepCache* cache() const { return cache_.get(); }

 private:
  template <typename Interpret>
  const CachedStep* step(LocalState& local, std::uint32_t type, std::uint32_t index,
                         const Value& payload, const Interpret& interpret);

  const Code& code_;
  Interpreter interpreter_;
  Trail* trail_;
  std::optional<Caching> caching_;
  std::unique_ptr<StepCache> cache_;
  std::optional<Trail> trail_of_miss_;
  std::vector<std::int64_t> accounts_;  // In instructions, by machine of the code.
  engine::Heat least_heat_ = engine::Heat::Hot;
  std::uint64_t saved_work_ = 0;
  std::uint64_t upkeep_ = 0;
};

}  // namespace plateau::frontend
