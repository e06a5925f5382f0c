#include "abstraction/provers/convergence.h"

#include <algorithm>
#include <atomic>

#include "abstraction/explain/obstacle.h"

namespace plateau::abstraction {
namespace {

constexpr std::uint64_t kCheapToProject = 500'000;
constexpr std::uint64_t kCheapToExplain = 50'000;

// Tests and fresh projections may cost about half as much as the search.
bool may_refine(std::uint64_t converging, std::uint64_t explored) {
  return converging <= engine::kLittleWork + explored / 2;
}

// Beside the closure, they may cost only a little once R_k is large.
bool may_project_large(std::uint64_t converging, std::uint64_t explored) {
  return converging <= 5 * engine::kLittleWork + explored / 48;
}

}  // namespace

Convergence::Convergence(const engine::Search& concrete, const Options& options,
                         const UserInvariants& invariants, engine::Pace& pace)
    : concrete_(concrete),
      invariants_(invariants),
      pace_(pace),
      is_only_prover_(options.prover == Prover::Convergence),
      prefix_is_fixed_(options.prefix.has_value()),
      prefix_(options.prefix.value_or(0)),
      facts_(options.infer ? std::make_unique<OrderFacts>() : nullptr) {}

void Convergence::drop_projection() {
  constexpr std::uint64_t kWorkPerQueue = 10;
  if (projection_ != nullptr) extra_work_ += kWorkPerQueue * projection_->queue_count();
  projection_.reset();
}

void Convergence::start_projection() {
  drop_projection();
  extra_work_ += concrete_.store().size() + concrete_.system().queues.size() * concrete_.bound();
  const ListAbstraction alpha(concrete_.system().automata.model(), prefix_, concrete_.bound());
  projection_ = std::make_unique<Projection>(concrete_, alpha, invariants_, facts_.get(), pace_);
}

bool Convergence::may_put_off_projection() const {
  return !is_only_prover_ && !follows_large_search_ && concrete_.store().size() > kCheapToProject;
}

// An abstract queue as long as the bound cannot come from an earlier round.
bool Convergence::has_new_abstract_queue() const {
  const engine::System& system = concrete_.system();
  const ListAbstraction alpha(system.automata.model(), prefix_, concrete_.bound());
  for (const engine::Automaton* machine : system.automata.order()) {
    const engine::QueueTable& queues = system.queues[machine->slot()];
    for (engine::QueueIndex queue = 0; queue < queues.size(); ++queue) {
      if (queues[queue].length == concrete_.bound() &&
          alpha.abstract(machine->info(), queues.word(queue)).size() == concrete_.bound()) {
        return true;
      }
    }
  }
  return false;
}

// Rounds that add less and less suggest a finite system, and cannot go on doing so forever.
bool Convergence::is_slowing_down() const {
  return concrete_.store().size() - states_before_round_ < states_of_last_round_;
}

void Convergence::begin_round() {
  states_of_last_round_ = concrete_.store().size() - states_before_round_;
  states_before_round_ = concrete_.store().size();
  if (is_exact() || may_put_off_projection()) return;
  if (projection_ == nullptr) {
    start_projection();
    projection_->add_all();
  }
  size_before_round_ = projection_->store().size();
}

void Convergence::project_frontier() {
  if (may_put_off_projection()) projection_.reset();
  if (projection_ != nullptr) projection_->add_frontier();
}

// The store does not say which states are from earlier rounds. The theorem needs them only as
// states with no send blocked, so those with short queues take their place.
void Convergence::project_all() {
  start_projection();
  projection_->add_all(Projection::Part::WithRoom);
  size_before_round_ = projection_->store().size();
  projection_->add_all(Projection::Part::Full);
}

bool Convergence::at_plateau(std::uint64_t explored) {
  if (projection_ == nullptr) {
    if (is_exact() || is_slowing_down() || !may_project_large(extra_work_, explored) ||
        has_new_abstract_queue()) {
      return false;
    }
    follows_large_search_ = true;
    project_all();
  }
  const auto& machines = concrete_.system().automata.order();
  if (!std::all_of(machines.begin(), machines.end(), [&](const engine::Automaton* machine) {
        return projection_->transformer().alpha().respects_size_limit(machine->info(),
                                                                      concrete_.bound());
      })) {
    project_all();
  }
  return projection_->store().size() == size_before_round_;
}

std::optional<Grounds> Convergence::test() {
  if (facts_ != nullptr) facts_->observe(concrete_.system());
  std::atomic<bool> escapes = false;
  projection_->find_escapes([&](engine::Key, std::span<const engine::Label>) {
    if (!escapes.load(std::memory_order_relaxed)) escapes.store(true, std::memory_order_relaxed);
  });
  extra_work_ += 2 * projection_->store().size();
  // A stride may send what no explored run has sent.
  const engine::Reduction* reduction = concrete_.system().reduction;
  concrete_.system().automata.refresh();
  if (reduction != nullptr &&
      (reduction->has_surprise() || (facts_ != nullptr && facts_->sent_refutes_use())))
    escapes = true;
  if (!escapes) return projection_->transformer().grounds(concrete_.system().automata);

  // A time-out leaves no time to explain, so it is done now, unless that would be a real cost.
  has_failed_ = true;
  if (!obstacle_ || projection_->store().size() <= kCheapToExplain) explain();
  return std::nullopt;
}

bool Convergence::refine(std::uint64_t explored) {
  if (prefix_is_fixed_) return false;
  follows_large_search_ = false;
  if (!may_put_off_projection() && !may_refine(extra_work_, explored)) return false;
  ++prefix_;
  if (is_exact() || may_put_off_projection()) {
    drop_projection();
  } else {
    project_all();
  }
  return true;
}

void Convergence::explain_without_test() {
  if (has_failed_ || concrete_.store().size() > kCheapToExplain) return;
  if (projection_ == nullptr) project_all();
  if (facts_ != nullptr) facts_->observe(concrete_.system());
  explain();
}

void Convergence::explain() {
  if (std::optional<Obstacle> found = find_obstacle(*projection_, concrete_)) {
    obstacle_ = std::move(found);
  }
}

std::optional<std::uint64_t> Convergence::abstract_states() const {
  if (projection_ != nullptr) return projection_->store().size();
  return is_exact() ? std::optional(concrete_.store().size()) : std::nullopt;
}

}  // namespace plateau::abstraction
