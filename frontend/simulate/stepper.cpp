#include "frontend/simulate/stepper.h"

#include <utility>

namespace plateau::frontend {
namespace {

// In instructions.
constexpr std::int64_t kCostOfResuming = 16;
constexpr std::int64_t kCostOfHit = 8;  // Beyond that of resuming.
constexpr std::int64_t kCostOfMiss = 150;
constexpr std::int64_t kBytesPerInstruction = 4;
constexpr std::int64_t kTaxDivisor = 32;

}  // namespace

Stepper::Stepper(const Code& code, Identities& identities, const ExecutionOptions& options)
    : code_(code),
      interpreter_(code, identities, options.budget),
      trail_(options.trail),
      caching_(options.caching),
      accounts_(code.machines.size(), caching_ ? caching_->advance : 0) {
  if (options.fail_on_spin) interpreter_.fail_on_spin();
  if (caching_) interpreter_.ignore_sharing();
  interpreter_.follow(options.rules);
  interpreter_.leave_marks_on(trail_);
}

void Stepper::empty_full_cache() {
  interpreter_.leave_marks_on(trail_);  // A miss may have thrown.
  if (cache_ && cache_->bytes() > caching_->most_bytes) cache_.reset();
}

// Answers with the step, unless it is not cached.
template <typename Interpret>
const CachedStep* Stepper::step(LocalState& local, std::uint32_t type, std::uint32_t index,
                                const Value& payload, const Interpret& interpret) {
  std::int64_t& account = accounts_[type];
  const std::uint64_t work_before = interpreter_.work();
  if (CachedState* const from = local.cached_) {
    const std::uint64_t bytes_before = cache_->bytes();
    const StepInput input = cache_->input(index, payload);
    const CachedStep* known = cache_->find(*from, input);
    if (known != nullptr) {
      saved_work_ += known->work;
      account += std::max<std::int64_t>(static_cast<std::int64_t>(known->work) - kCostOfHit, 0) / 2;
    } else if (account > 0 && bytes_before <= caching_->most_bytes) {
      MachineState next = from->state;
      trail_of_miss_->go_back_to(0);
      interpreter_.leave_marks_on(&*trail_of_miss_);
      CachedStep made{.input = input, .operation = interpret(next)};
      interpreter_.leave_marks_on(trail_);
      made.work = interpreter_.work() - work_before;
      made.least_heat = interpreter_.least_heat();
      known = &cache_->add(*from, std::move(made), std::move(next), *trail_of_miss_);
      const std::uint64_t cost =
          kCostOfMiss + (cache_->bytes() - bytes_before) / kBytesPerInstruction;
      account -= static_cast<std::int64_t>(cost);
      upkeep_ += cost;
    }
    if (known != nullptr) {
      if (trail_ != nullptr) cache_->leave_marks(*known, *trail_);
      least_heat_ = known->least_heat;
      local.cached_ = known->next;
      return known;
    }
  }
  interpret(local.edit());
  least_heat_ = interpreter_.least_heat();
  upkeep_ += kCostOfResuming;
  account += (static_cast<std::int64_t>(interpreter_.work() - work_before) + kCostOfResuming) /
             kTaxDivisor;
  return nullptr;
}

LocalState Stepper::start(const Identity& self, Value payload) {
  if (caching_ && caching_->most_bytes > 0 && !cache_ && accounts_[self.machine] > 0) {
    cache_ = std::make_unique<StepCache>(code_, interpreter_.identities());
    trail_of_miss_.emplace(code_);
  }
  LocalState local;
  if (cache_) local.cached_ = &cache_->unborn();
  step(local, self.machine, self.id, payload, [&](MachineState& state) {
    state = interpreter_.start(self, std::move(payload));
    return Operation{};
  });
  return local;
}

void Stepper::choose(LocalState& local, std::uint32_t index) {
  step(local, local->self->machine, index, {}, [&](MachineState& state) {
    interpreter_.choose(state, index);
    return Operation{};
  });
}

Operation Stepper::perform(LocalState& local) {
  Operation done;
  const CachedStep* const cached =
      step(local, local->self->machine, 0, {}, [&](MachineState& state) {
        done = interpreter_.perform(state);
        return done;
      });
  if (cached != nullptr) done = cached->operation;
  return done;
}

void Stepper::receive(LocalState& local, EventIndex event, Value payload) {
  step(local, local->self->machine, event, payload, [&](MachineState& state) {
    interpreter_.receive(state, event, std::move(payload));
    return Operation{};
  });
}

}  // namespace plateau::frontend
