#include "abstraction/liveness/cooling_game.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <span>
#include <vector>

#include "engine/traps/goal.h"

namespace plateau::abstraction {
namespace {

using Node = std::uint32_t;      // A hot state.
using QueueSet = std::uint64_t;  // By the order of machines. Later queues are never relied on.
using Region = std::vector<bool>;

constexpr Node kCooled = UINT32_MAX;
constexpr Node kUnknown = UINT32_MAX - 1;

struct Outcome {
  Node to;
  QueueSet longer;
  QueueSet shorter;
};

// A step of ours, with its outcomes.
struct Play {
  Node from;
  std::uint32_t first;
  std::uint32_t count;
};

struct Arena {
  std::size_t nodes = 0;
  std::vector<Play> plays;
  std::vector<Outcome> outcomes;
  QueueSet contested = 0;  // Where the opponent has a say.
};

class ArenaBuilder {
 public:
  ArenaBuilder(const engine::Search& closure, engine::Slot monitor)
      : closure_(closure), cools_(closure.system(), closure.store().codec(), {.monitor = monitor}) {
    const std::vector<engine::Automaton*>& machines = closure.system().automata.order();
    bits_.resize(machines.size());
    growth_.resize(machines.size());
    for (std::size_t rank = 0; rank < std::min<std::size_t>(machines.size(), 64); ++rank)
      bits_[machines[rank]->slot()] = QueueSet{1} << rank;
  }

  Arena build(engine::Budget& budget) && {
    std::vector<engine::Key> hot;
    const engine::KeySet& states = closure_.store().set();
    for (std::size_t position = 0; position < states.position_count(); ++position) {
      if (!states.has_key_at(position)) continue;
      const engine::Key key = states.key_at(position);
      if (cools_.holds_in(key)) continue;
      nodes_.emplace(key, static_cast<Node>(hot.size()));
      hot.push_back(key);
    }
    arena_.nodes = hot.size();
    engine::Successors next;
    next.use(closure_.system(), closure_.store().codec(), {.labelled = true});
    for (std::size_t done = 0; done < hot.size();) {
      budget.check();
      const engine::Row count = next.expand(std::span(hot).subspan(done));
      for (std::size_t key = 0; key < next.keys().size(); ++key) {
        const auto from = static_cast<Node>(done + next.sources()[key]);
        add(from, hot[from], next.steps_to(key), next.keys()[key]);
      }
      done += count;
    }
    return std::move(arena_);
  }

 private:
  // The outcomes of one dequeue come one after another.
  void add(Node from, engine::Key source, std::span<const engine::Label> steps,
           engine::Key target) {
    const engine::Automaton* dequeuer =
        steps.front().move == nullptr ? steps.front().machine : nullptr;
    if (dequeuer != nullptr && dequeuer == last_dequeuer_ && arena_.plays.back().from == from) {
      ++arena_.plays.back().count;
      arena_.contested |= bits_[dequeuer->slot()];
    } else {
      arena_.plays.push_back({from, static_cast<std::uint32_t>(arena_.outcomes.size()), 1});
    }
    last_dequeuer_ = dequeuer;
    const auto known = nodes_.find(target);
    Outcome outcome{cools_.holds_within(source, steps) ? kCooled
                    : known != nodes_.end()            ? known->second
                                                       : kUnknown,
                    0, 0};
    std::fill(growth_.begin(), growth_.end(), 0);
    for (const engine::Label& step : steps) {
      if (step.move == nullptr) {
        --growth_[step.machine->slot()];
      } else if (step.move->kind == engine::StepKind::Send && !step.is_dropped) {
        ++growth_[step.move->target];
      }
    }
    for (engine::Slot slot = 0; slot < growth_.size(); ++slot) {
      if (growth_[slot] != 0) (growth_[slot] > 0 ? outcome.longer : outcome.shorter) |= bits_[slot];
    }
    arena_.outcomes.push_back(outcome);
  }

  const engine::Search& closure_;
  engine::GoalTest cools_;
  std::vector<QueueSet> bits_;  // By slot.
  std::vector<int> growth_;
  absl::flat_hash_map<engine::Key, Node> nodes_;
  const engine::Automaton* last_dequeuer_ = nullptr;
  Arena arena_;
};

// The nested fixpoint of a Rabin game (Piterman and Pnueli, LICS 2006). Each sweep reads only what
// the one before has found, so the effort does not depend on the numbering of states.
class Solver {
 public:
  Solver(const Arena& arena, engine::Budget& budget, std::uint64_t allowance)
      : arena_(arena), budget_(budget), allowance_(allowance) {}

  bool wins_everywhere() {
    for (depth_ = 0; depth_ <= kDeepest && !gave_up(); ++depth_) {
      const Region won = solve();
      if (!gave_up() && std::find(won.begin(), won.end(), false) == won.end()) return true;
    }
    return false;
  }

  std::uint64_t effort() const { return effort_; }

 private:
  static constexpr std::size_t kDeepest = 3;

  // While a queue is drained, we may leave for what was won before, or shorten it and stay.
  struct Draining {
    QueueSet queue;
    const Region& won_before;
    const Region& staying;
  };

  bool gave_up() const { return effort_ > allowance_; }

  Region solve() {
    Region won(arena_.nodes);
    for (bool grew = true; grew && !gave_up();) {
      while (attract(won)) {
      }
      grew = false;
      if (drainings_.size() == depth_ || std::find(won.begin(), won.end(), false) == won.end())
        break;
      for (QueueSet queue = 1; queue != 0; queue <<= 1) {
        const auto is_same = [&](const Draining& outer) { return outer.queue == queue; };
        if ((arena_.contested & queue) == 0 ||
            std::any_of(drainings_.begin(), drainings_.end(), is_same))
          continue;
        const Region more = drain(queue, won);
        for (std::size_t node = 0; node < won.size(); ++node) {
          grew = grew || (more[node] && !won[node]);
          won[node] = won[node] || more[node];
        }
      }
    }
    return won;
  }

  Region drain(QueueSet queue, const Region& won_before) {
    Region staying(arena_.nodes, true);
    drainings_.push_back({queue, won_before, staying});
    for (Region kept = solve(); kept != staying && !gave_up(); kept = solve()) staying = kept;
    drainings_.pop_back();
    return staying;
  }

  bool attract(Region& won) {
    budget_.check();
    effort_ += arena_.plays.size() + 1;
    const Region before = won;
    for (const Play& play : arena_.plays) {
      if (before[play.from]) continue;
      const std::span outcomes(&arena_.outcomes[play.first], play.count);
      if (std::all_of(outcomes.begin(), outcomes.end(),
                      [&](const Outcome& outcome) { return is_progress(outcome, before); }))
        won[play.from] = true;
    }
    return won != before && !gave_up();
  }

  bool is_progress(const Outcome& outcome, const Region& won) const {
    if (outcome.to >= kUnknown) return outcome.to == kCooled;
    for (const Draining& draining : drainings_) {
      if (draining.won_before[outcome.to]) return true;
      if ((outcome.longer & draining.queue) != 0) return false;
      if ((outcome.shorter & draining.queue) != 0 && draining.staying[outcome.to]) return true;
    }
    return won[outcome.to];
  }

  const Arena& arena_;
  engine::Budget& budget_;
  std::uint64_t allowance_;
  std::uint64_t effort_ = 0;
  std::size_t depth_ = 0;
  std::vector<Draining> drainings_;
};

}  // namespace

bool can_always_cool(const engine::Search& closure, engine::Budget& budget, std::uint64_t& work) {
  constexpr std::uint64_t kMostStates = 2'000'000;
  constexpr std::uint64_t kPlaysPerUnit = 4;
  const std::vector<engine::Automaton*>& machines = closure.system().automata.order();
  // An abstract queue does not tell whether there is room under an assumed size.
  const auto has_assumed_size = [](const engine::Automaton* machine) {
    return machine->info().queue_limit && !machine->info().queue_limit->asserted;
  };
  if (closure.store().size() > kMostStates ||
      std::any_of(machines.begin(), machines.end(), has_assumed_size))
    return false;
  return std::all_of(machines.begin(), machines.end(), [&](const engine::Automaton* monitor) {
    if (!monitor->info().has_hot_states) return true;
    const Arena arena = ArenaBuilder(closure, monitor->slot()).build(budget);
    Solver solver(arena, budget, 20 * engine::kLittleWork + 200 * arena.plays.size());
    const bool wins = solver.wins_everywhere();
    work += 4 * arena.outcomes.size() + solver.effort() / kPlaysPerUnit;
    return wins;
  });
}

}  // namespace plateau::abstraction
