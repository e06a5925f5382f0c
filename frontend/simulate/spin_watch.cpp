#include "frontend/simulate/spin_watch.h"

#include "frontend/interpret/choice_graph.h"
#include "frontend/interpret/limits.h"
#include "frontend/interpret/state_bytes.h"

namespace plateau::frontend {
namespace {

constexpr std::size_t kUnwatchedChoices = 4096;

}  // namespace

std::optional<Failure> SpinWatch::check(const MachineState& choosing) {
  if (++choices_ < kUnwatchedChoices && !exact_) return std::nullopt;
  if (budget_ != nullptr) budget_->check();
  if (choices_ > kMaxStepPaths || bytes_ > kMaxStepWork) return paths_failure(choosing.address());
  std::string key;
  put_state(key, code_, choosing);
  bytes_ += key.size();
  if (seen_.insert(key).second || leavable_.contains(key)) return std::nullopt;
  if (is_trapped(key)) return trap_failure(choosing.address());
  if (fail_on_spin_) return spin_failure(choosing.address());
  leavable_.insert(std::move(key));
  return std::nullopt;
}

bool SpinWatch::is_trapped(const std::string& key) const {
  Interpreter interpreter(code_, identities_, budget_);
  bool has_exit = false;
  const auto stop_at_exit = [&](MachineState&, ChoiceGraph::Branch) {
    has_exit = true;
    return false;
  };
  const bool gave_up = ChoiceGraph(interpreter).explore(key, stop_at_exit, budget_).has_value();
  return !has_exit && !gave_up;
}

}  // namespace plateau::frontend
