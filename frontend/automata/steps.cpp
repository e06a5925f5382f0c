#include "frontend/automata/steps.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <array>
#include <span>
#include <tuple>

#include "frontend/interpret/scratch_state.h"
#include "support/containers/make_room.h"

namespace plateau::frontend {
namespace {

class StepFinder {
 public:
  StepFinder(Automata& automata, const StepOptions& options, engine::StepLists& found)
      : automata_(automata),
        code_(automata.code()),
        options_(options),
        steps_(found.steps),
        lists_(found.lists),
        batch_(automata.batch()) {}

  void find(std::span<const engine::LocalId> states) {
    constexpr std::size_t kEnoughSteps = 512;
    for (const engine::LocalId from : states) {
      interpreter_.emplace(automata_.interpreter(options_.budget));
      lists_.emplace_back();
      find(from);
      lists_.back().effort = interpreter_->effort();
      Automata::effort_of_this_thread() += interpreter_->effort();
      if (steps_.size() >= kEnoughSteps) break;
    }
    settle();
    close_lists(lists_.size(), steps_.size());
  }

 private:
  using Key = std::tuple<engine::StepKind, engine::LocalId, engine::MachineId, engine::MessageId,
                         engine::LocalId>;

  // A step whose next state is in the batch.
  struct Pending {
    std::uint32_t list;
    bool has_failed;
  };

  static constexpr std::size_t kFewSteps = 32;

  void find(engine::LocalId from) {
    const Automata::Stored stored = automata_.stored(from);
    Decoder decoder = automata_.decoder(stored);
    const ScratchState scratch;
    MachineState& state = *scratch;
    decoder.control(code_, state);
    began_mid_block_ = state.is_mid_block;
    const bool waits = is_waiting(code_, state);
    if (stored.posting) {
      engine::Step step = posting_step(*stored.posting, *state.self);
      automata_.add_after_posting(stored, state, *interpreter_, batch_);
      add(std::move(step), state, {});
    } else if (next_op(code_, state) == Op::Choose) {
      explore_choices(stored.state);
    } else if (waits ? has_null_step(code_, state) : state.condition == Condition::Alive) {
      decoder.slots(code_, state);
      if (waits) interpreter_->receive(state, kNullEvent, {});
      add(waits ? local_step(state) : finish(state), state, {});
    }
  }

  static Key key_of(const engine::Step& step) {
    return {step.kind, step.next, step.target, step.message, step.started};
  }

  // The step's next state has just joined the batch.
  void add(engine::Step step, const MachineState& next, Choices choices) {
    steps_.push_back(std::move(step));
    if (options_.choices != nullptr) options_.choices->push_back(std::move(choices));
    pending_[batch_.size() - 1] = {static_cast<std::uint32_t>(lists_.size() - 1),
                                   next.condition == Condition::Failed};
    if (batch_.is_full()) settle();
  }

  void add(StepFailure failure) {
    add(local_step(failure.failed), failure.failed, std::move(failure.choices));
  }

  // Whether it differs from all the steps before it in the open list.
  bool is_new(std::size_t index) {
    const Key key = key_of(steps_[index]);
    const std::span before(steps_.data() + open_start_, steps_.data() + index);
    if (before.size() < kFewSteps) {
      return std::ranges::none_of(before, [&](const engine::Step& other) {
        return other.next == std::get<1>(key) && key_of(other) == key;
      });
    }
    if (seen_.empty()) {
      seen_.reserve(4 * kFewSteps);
      for (const engine::Step& other : before) seen_.insert(key_of(other));
    }
    make_room_for_one(seen_);
    return seen_.insert(key).second;
  }

  void move_step(std::size_t from, std::size_t to) {
    if (from == to) return;
    steps_[to] = std::move(steps_[from]);
    if (options_.choices != nullptr) (*options_.choices)[to] = std::move((*options_.choices)[from]);
  }

  void keep_steps(std::size_t count) {
    steps_.resize(count);
    if (options_.choices != nullptr) options_.choices->resize(count);
  }

  // Those before this one.
  void close_lists(std::size_t list, std::size_t end) {
    for (; open_list_ < list; ++open_list_) {
      lists_[open_list_].end = open_start_ = end;
      failures_.clear();
      if (!seen_.empty()) seen_.clear();
    }
  }

  // Gives the last steps their next states, and drops those that repeat.
  void settle() {
    const std::size_t first = steps_.size() - batch_.size();
    std::size_t kept = first;
    batch_.intern([&](std::size_t place, engine::LocalId next) {
      close_lists(pending_[place].list, kept);
      move_step(first + place, kept);
      steps_[kept].next = next;
      if (!is_new(kept)) return;
      if (pending_[place].has_failed) failures_.push_back(kept);
      ++kept;
    });
    keep_steps(kept);
  }

  void explore_choices(std::string_view from) {
    ChoiceGraph graph(*interpreter_);
    const auto visit = [&](MachineState& state, ChoiceGraph::Branch branch) {
      // In the middle of a block, a machine that gets stuck must still let the others go on.
      if (state.condition == Condition::Stuck && !began_mid_block_) return true;
      add(finish(state), state, options_.choices != nullptr ? graph.choices(branch) : Choices{});
      return true;
    };
    if (std::optional<StepFailure> limit = graph.explore(from, visit, options_.budget)) {
      keep_only_failures();
      return add(std::move(*limit));
    }
    LocalLoops loops = graph.loops();
    for (const Address choice : loops.leavable) automata_.coverage().note_spin(choice);
    if (loops.trap) add(std::move(*loops.trap));
    if (loops.spin && options_.fail_on_spin) add(std::move(*loops.spin));
  }

  // There will be no proof, and a million successors would only hold up the verdict.
  void keep_only_failures() {
    settle();
    close_lists(lists_.size() - 1, steps_.size());
    std::size_t kept = open_start_;
    for (const std::size_t failure : failures_) move_step(failure, kept++);
    keep_steps(kept);
    seen_.clear();
  }

  engine::Step local_step(MachineState& state) {
    automata_.add(state, *interpreter_, batch_);
    return {};
  }

  engine::Step posting_step(Automata::Posting posting, const Identity& sender) {
    engine::Step step;
    step.kind = posting.target ? engine::StepKind::Send : engine::StepKind::Announce;
    step.target = posting.target.value_or(0);
    step.message = posting.message;
    if (posting.target) return step;
    const EventIndex event = automata_.event(posting.message);
    for (const std::uint32_t root : code_.machines[sender.machine].watchers) {
      if (code_.observes(root, event)) step.monitors.push_back(root);
    }
    return step;
  }

  // For a machine that has no choice left to make.
  engine::Step finish(MachineState& state) {
    if (!goes_on_to_operate(code_, state, began_mid_block_)) return local_step(state);
    Operation operation = interpreter_->perform(state);
    if (operation.op != Op::Create && operation.op != Op::Halt) {
      const Automata::Posting posting = automata_.intern(operation);
      automata_.add(state, *interpreter_, batch_);
      return posting_step(posting, *state.self);
    }
    engine::Step step = local_step(state);
    step.kind = operation.op == Op::Halt ? engine::StepKind::Halt : engine::StepKind::Create;
    if (operation.op == Op::Create) {
      MachineState started = interpreter_->start(*operation.target, std::move(operation.payload));
      step.target = operation.target->id;
      step.started = automata_.intern(started, *interpreter_);
    }
    return step;
  }

  Automata& automata_;
  const Code& code_;
  const StepOptions& options_;
  std::vector<engine::Step>& steps_;
  std::vector<engine::StepLists::List>& lists_;
  std::optional<Interpreter> interpreter_;  // One for each state, whose effort it counts.
  bool began_mid_block_ = false;
  LocalBatch batch_;  // The next states of the last steps.
  std::array<Pending, LocalBatch::kMostStates> pending_;
  // The list that the last settled step is in, and what is known of its settled steps.
  std::size_t open_list_ = 0;
  std::size_t open_start_ = 0;
  std::vector<std::size_t> failures_;
  absl::flat_hash_set<Key> seen_;
};

}  // namespace

std::vector<engine::Step> find_steps(Automata& automata, engine::LocalId from,
                                     const StepOptions& options) {
  engine::StepLists found;
  find_steps(automata, {&from, 1}, options, found);
  return std::move(found.steps);
}

void find_steps(Automata& automata, std::span<const engine::LocalId> from,
                const StepOptions& options, engine::StepLists& found) {
  automata.prefetch(from);
  StepFinder(automata, options, found).find(from);
}

void find_reactions(Automata& automata, std::span<engine::Receipt> receipts,
                    const engine::Budget& budget) {
  const Code& code = automata.code();
  std::array<engine::LocalId, LocalBatch::kMostStates> first_states;
  const std::size_t count = std::min(receipts.size(), first_states.size());
  for (std::size_t i = 0; i < count; ++i) first_states[i] = receipts[i].from;
  automata.prefetch({first_states.data(), count});
  LocalBatch batch = automata.batch();
  std::array<engine::Receipt*, LocalBatch::kMostStates> pending;
  const auto settle = [&] {
    batch.intern([&](std::size_t place, engine::LocalId next) { pending[place]->next = next; });
  };
  const ScratchState scratch;
  MachineState& state = *scratch;
  for (engine::Receipt& receipt : receipts) {
    Decoder decoder = automata.decoder(automata.stored(receipt.from));
    decoder.control(code, state);
    if (!is_waiting(code, state) || !accepts(code, state, automata.event(receipt.message)))
      continue;
    decoder.slots(code, state);
    Automata::Message taken = automata.message(receipt.message);
    Interpreter interpreter = automata.interpreter(&budget);
    interpreter.receive(state, taken.event, std::move(taken.payload));
    if (state.condition != Condition::Stuck || !machine_of(code, state).is_monitor) {
      pending[batch.size()] = &receipt;
      automata.add(state, interpreter, batch);
    }
    receipt.effort = interpreter.effort();
    Automata::effort_of_this_thread() += receipt.effort;
    if (batch.is_full()) settle();
  }
  settle();
}

}  // namespace plateau::frontend
