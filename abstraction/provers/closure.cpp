#include "abstraction/provers/closure.h"

#include <algorithm>

#include "abstraction/liveness/cooling_game.h"
#include "abstraction/provers/modular_check.h"
#include "abstraction/terms/reductions.h"
#include "engine/limit_reached.h"
#include "engine/search/exploration.h"

namespace plateau::abstraction {

class Closure::Attempt {
 public:
  enum class Outcome : std::uint8_t { Open, Failed, Closed };

  Attempt(const Closure& owner, std::uint32_t prefix)
      : transformer_(ListAbstraction(owner.model_, prefix), owner.invariants_,
                     owner.options_.infer ? &facts_ : nullptr),
        exploration_(owner.model_,
                     {.reductions = reductions_of(owner.options_),
                      .abstraction = &transformer_,
                      .watch = &owner.invariants_},
                     owner.pace_) {
    if (owner.options_.reduce && owner.invariants_.size() == 0) {
      next_modular_check_ = owner.options_.work_before_early_end;
    }
  }

  Outcome advance() {
    engine::Search& search = exploration_.search();
    try {
      search.advance();
    } catch (const engine::LimitReached&) {
      return Outcome::Failed;
    }
    work_ = exploration_.work();
    if (search.found_error() || search.limit()) return Outcome::Failed;
    if (!search.finished() && !rest_is_harmless()) return Outcome::Open;
    if (!facts_.admit_sent()) return Outcome::Closed;

    // Dequeues were pruned by an order of messages that a send has since produced.
    transformer_.start_over();
    exploration_.system().queues.forget_operations();
    search.repeat_all_states();
    return Outcome::Open;
  }

  Grounds grounds(const Closure& owner) {
    Grounds found = transformer_.grounds(exploration_.system().automata);
    found.techniques = exploration_.techniques_used();
    found.proves_liveness = owner.options_.liveness &&
                            can_always_cool(exploration_.search(), owner.pace_.budget, work_);
    return found;
  }
  std::uint64_t states() const { return exploration_.search().store().size(); }
  std::uint64_t work() const { return work_; }

 private:
  // Tried each time the work has grown by half, for about a quarter of that work.
  bool rest_is_harmless() {
    constexpr std::uint64_t kWorkPerQuestion = 60;
    constexpr std::uint64_t kFewQuestions = 200;
    if (work_ < next_modular_check_) return false;
    next_modular_check_ = work_ + work_ / 2;
    return is_harmless_from_frontier(exploration_.search(),
                                     std::max(kFewQuestions, work_ / 4 / kWorkPerQuestion));
  }

  OrderFacts facts_;
  Transformer transformer_;
  engine::Exploration exploration_;
  std::uint64_t work_ = 0;
  std::uint64_t next_modular_check_ = UINT64_MAX;
};

Closure::Closure(engine::Model& model, const Options& options, const UserInvariants& invariants,
                 engine::Pace& pace)
    : model_(model),
      options_(options),
      invariants_(invariants),
      pace_(pace),
      next_prefix_(options.prefix.value_or(0)) {}

Closure::~Closure() = default;

void Closure::allow_prefixes_to(std::uint32_t prefix) {
  while (next_prefix_ && (options_.prefix || *next_prefix_ <= prefix)) {
    attempts_.push_back(std::make_unique<Attempt>(*this, *next_prefix_));
    if (options_.prefix) {
      next_prefix_.reset();
    } else {
      *next_prefix_ += std::max(1U, *next_prefix_ / 4);
    }
  }
}

std::optional<Grounds> Closure::advance() {
  // Each attempt gets half the effort of the one before it, down to an eighth of the first's.
  const auto weighted_work = [&](std::size_t rank) {
    return attempts_[rank]->work() << std::min<std::size_t>(rank, 3);
  };
  std::size_t due = 0;
  for (std::size_t rank = 1; rank < attempts_.size(); ++rank) {
    if (weighted_work(rank) < weighted_work(due)) due = rank;
  }
  Attempt& attempt = *attempts_[due];
  const Attempt::Outcome outcome = attempt.advance();
  if (outcome == Attempt::Outcome::Open) return std::nullopt;

  std::optional<Grounds> grounds;
  if (outcome == Attempt::Outcome::Closed) {
    grounds = attempt.grounds(*this);
    grounds->prover = Proof::Closure;
    grounds->states = attempt.states();
  }
  ended_work_ += attempt.work();
  attempts_.erase(attempts_.begin() + static_cast<std::ptrdiff_t>(due));
  return grounds;
}

std::uint64_t Closure::work() const {
  std::uint64_t total = ended_work_;
  for (const auto& attempt : attempts_) total += attempt->work();
  return total;
}

}  // namespace plateau::abstraction
