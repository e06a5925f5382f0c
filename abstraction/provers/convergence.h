// The convergence oracle: decides that no greater queue bound can reach a new abstract state.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "abstraction/domain/projection.h"
#include "abstraction/terms/options.h"
#include "abstraction/terms/result.h"

namespace plateau::abstraction {

class Convergence {
 public:
  Convergence(const engine::Search& concrete, const Options& options,
              const UserInvariants& invariants, engine::Pace& pace);

  // Call these as the concrete search goes: before each round, and after each level of it.
  void begin_round();
  void project_frontier();

  // Once a round is finished: whether it added no abstract state. A large R_k is projected only
  // when that looks likely and is a small cost beside the work `explored`, unless the user has
  // asked for this prover by name.
  bool at_plateau(std::uint64_t explored);
  // At a plateau: the grounds of the proof, if no abstract dequeue leaves the set.
  std::optional<Grounds> test();
  // Takes the next p, if the user has left it open and it can be afforded. Never re-explores.
  bool refine(std::uint64_t explored);

  // For a check that ends with no test failed: finds what would stop one, if that is cheap.
  void explain_without_test();

  std::uint32_t prefix() const { return prefix_; }
  std::optional<std::uint64_t> abstract_states() const;
  bool has_failed() const { return has_failed_; }
  const std::optional<Obstacle>& obstacle() const { return obstacle_; }
  // Spent on tests and on projecting again; following the search is not counted.
  std::uint64_t work() const { return extra_work_; }

 private:
  // Up to this bound no queue has two messages beyond the prefix, so α changes nothing.
  bool is_exact() const { return concrete_.bound() - 1 <= prefix_; }
  bool may_put_off_projection() const;
  bool has_new_abstract_queue() const;
  bool is_slowing_down() const;
  void explain();
  void drop_projection();
  void start_projection();
  void project_all();

  const engine::Search& concrete_;
  const UserInvariants& invariants_;
  engine::Pace& pace_;
  bool is_only_prover_;
  bool follows_large_search_ = false;
  bool prefix_is_fixed_;
  std::uint32_t prefix_;
  std::unique_ptr<OrderFacts> facts_;
  std::unique_ptr<Projection> projection_;
  std::uint64_t size_before_round_ = 0;  // Of the projection.
  std::uint64_t states_before_round_ = 0;
  std::uint64_t states_of_last_round_ = 0;
  std::uint64_t extra_work_ = 0;
  bool has_failed_ = false;
  std::optional<Obstacle> obstacle_;
};

}  // namespace plateau::abstraction
