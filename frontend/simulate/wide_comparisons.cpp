#include "frontend/simulate/wide_comparisons.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "frontend/analyse/blur.h"
#include "frontend/interpret/evaluator.h"
#include "frontend/interpret/value_rules.h"
#include "frontend/simulate/execution.h"
#include "support/random.h"

namespace plateau::frontend {
namespace {

std::uint64_t digest_of_numbers(const Value& value) {
  if (value.kind() == ValueKind::Int) return static_cast<std::uint64_t>(value.integer());
  std::uint64_t digest = 0;
  if (value.kind() != ValueKind::Tuple) return digest;
  for (const Value& item : value.items()) digest = digest * 1'000'003 + digest_of_numbers(item);
  return digest;
}

// Watches the comparisons of random runs, and gets one of them wrong now and then.
class ComparisonProbe final : public ValueRules {
 public:
  ComparisonProbe(const std::shared_ptr<const Code>& code, const engine::Budget& budget)
      : code_(*code), is_candidate_(find_blurrable(*code)) {
    begin_watching();
    run_.emplace(code, ExecutionOptions{.budget = &budget, .rules = this});
  }

  WideComparisons find() {
    constexpr std::uint64_t kWorkToWatch = 250'000;
    constexpr std::uint64_t kWorkToMislead = 30'000;
    constexpr std::size_t kMostMisled = 64;
    WideComparisons found;
    if (std::ranges::find(is_candidate_, true) == is_candidate_.end()) return found;
    fails_within(kWorkToWatch);
    std::set<Address> wide;
    for (const auto& [input, numbers] : numbers_) {
      if (numbers.size() == kManyNumbers && wide.size() < kMostMisled) wide.insert(input.first);
    }
    for (const Address comparison : wide) {
      misled_ = comparison;
      if (code_.machine_at(comparison).is_monitor || !fails_within(kWorkToMislead))
        found.addresses.push_back(comparison);
    }
    found.work = work();
    return found;
  }

 private:
  static constexpr std::size_t kManyNumbers = 12;

  std::uint64_t work() const {
    constexpr std::uint64_t kWorkPerStep = 12;
    return kWorkPerStep * steps_ + run_->work() / 2;
  }

  // Whether a run fails after a wrong answer.
  bool fails_within(std::uint64_t effort) {
    constexpr std::uint64_t kLongestRun = 5'000;
    constexpr std::size_t kLongestQueue = 500;
    const Chooser at_random = [this](std::uint32_t width) { return random_.below(width); };
    for (const std::uint64_t end = work() + effort; work() < end;) {
      has_misled_ = false;
      run_->restart();
      for (const std::uint64_t last = ++steps_ + kLongestRun;
           !run_->enabled().empty() && steps_ < last && work() < end &&
           run_->longest_queue() < kLongestQueue;
           ++steps_) {
        run_->step(run_->enabled()[random_.below(run_->enabled().size())], at_random);
      }
      if (has_misled_ && run_->error()) return true;
    }
    return false;
  }

  void execute(MachineState& state, Evaluator& evaluator) override {
    const Address address = state.address();
    const Instruction& instruction = code_.instructions[address];
    if (updates(instruction.op)) return evaluator.update(instruction);
    Value result = evaluator.compute(instruction);
    if (address == misled_ && random_.one_in(3)) {
      result = Value::of_bool(!result.truth());
      has_misled_ = true;
    }
    for (std::size_t input = 0; input < 2 && is_candidate_[address] && !misled_; ++input) {
      std::set<std::uint64_t>& numbers = numbers_[{address, input}];
      if (numbers.size() < kManyNumbers)
        numbers.insert(digest_of_numbers(evaluator.registers()[instruction.inputs[input]]));
    }
    evaluator.registers().write(instruction.result, std::move(result));
  }

  bool watches(Address /*address*/) const override { return true; }
  std::uint32_t first_mark() const override { return UINT32_MAX; }
  std::vector<std::uint32_t> offer(MachineState& /*state*/) override { return {}; }
  bool choose(MachineState& /*state*/, std::uint32_t /*index*/) override { return false; }
  void rest(MachineState& /*state*/) override {}
  void hand_over(MachineState& /*state*/, Operation& /*operation*/) override {}
  void take_over(MachineState& /*state*/, EventIndex /*event*/, Value& /*payload*/) override {}

  const Code& code_;
  std::vector<bool> is_candidate_;
  Random random_{0};
  std::map<std::pair<Address, std::size_t>, std::set<std::uint64_t>> numbers_;  // By input.
  std::optional<Address> misled_;
  bool has_misled_ = false;  // In this run.
  std::uint64_t steps_ = 0;
  std::optional<Execution> run_;
};

}  // namespace

WideComparisons find_wide_comparisons(const std::shared_ptr<const Code>& code,
                                      const engine::Budget& budget) {
  return ComparisonProbe(code, budget).find();
}

}  // namespace plateau::frontend
