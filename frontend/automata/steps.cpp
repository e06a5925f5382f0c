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
  StepFinder(Automata& automata, const StepOptions& options)
      : automata_(automata),
        code_(automata.code()),
        options_(options),
        interpreter_(automata.interpreter(options.budget)),
        batch_(automata.batch()) {}

  std::vector<engine::Step> find(engine::LocalId from) {
    const Automata::Stored stored = automata_.stored(from);
    Decoder decoder = automata_.decoder(stored);
    const ScratchState scratch;
    MachineState& state = *scratch;
    decoder.control(code_, state);
    began_mid_block_ = state.is_mid_block;
    const bool waits = is_waiting(code_, state);
    if (stored.posting) {
      const engine::LocalId next = automata_.after_posting(stored, state, interpreter_);
      steps_.push_back(posting_step(*stored.posting, *state.self));
      steps_.back().next = next;
      if (options_.choices != nullptr) options_.choices->emplace_back();
    } else if (next_op(code_, state) == Op::Choose) {
      explore_choices(stored.state);
    } else if (waits ? has_null_step(code_, state) : state.condition == Condition::Alive) {
      decoder.slots(code_, state);
      if (waits) interpreter_.receive(state, kNullEvent, {});
      add(waits ? local_step(state) : finish(state), state, {});
    }
    settle();
    Automata::effort_of_this_thread() += interpreter_.effort();
    return std::move(steps_);
  }

 private:
  using Key = std::tuple<engine::StepKind, engine::LocalId, engine::MachineId, engine::MessageId,
                         engine::LocalId>;

  static constexpr std::size_t kFewSteps = 24;

  static Key key_of(const engine::Step& step) {
    return {step.kind, step.next, step.target, step.message, step.started};
  }

  // The step's next state has just joined the batch.
  void add(engine::Step step, const MachineState& next, Choices choices) {
    steps_.push_back(std::move(step));
    if (options_.choices != nullptr) options_.choices->push_back(std::move(choices));
    has_failed_[batch_.size() - 1] = next.condition == Condition::Failed;
    if (batch_.is_full()) settle();
  }

  void add(StepFailure failure) {
    add(local_step(failure.failed), failure.failed, std::move(failure.choices));
  }

  // Whether it differs from all the steps before it.
  bool is_new(std::size_t index) {
    const Key key = key_of(steps_[index]);
    if (index < kFewSteps) {
      return std::ranges::none_of(std::span(steps_).first(index), [&](const engine::Step& other) {
        return other.next == std::get<1>(key) && key_of(other) == key;
      });
    }
    if (seen_.empty()) {
      seen_.reserve(8 * kFewSteps);
      for (const engine::Step& other : std::span(steps_).first(index)) seen_.insert(key_of(other));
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

  // Gives the last steps their next states, and drops those that repeat.
  void settle() {
    const std::size_t first = steps_.size() - batch_.size();
    std::size_t kept = first;
    batch_.intern([&](std::size_t place, engine::LocalId next) {
      move_step(first + place, kept);
      steps_[kept].next = next;
      if (!is_new(kept)) return;
      if (has_failed_[place]) failures_.push_back(kept);
      ++kept;
    });
    keep_steps(kept);
  }

  void explore_choices(std::string_view from) {
    steps_.reserve(LocalBatch::kMostStates / 2);
    ChoiceGraph graph(interpreter_);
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
    for (std::size_t kept = 0; kept < failures_.size(); ++kept) move_step(failures_[kept], kept);
    keep_steps(failures_.size());
    seen_.clear();
  }

  engine::Step local_step(MachineState& state) {
    automata_.add(state, interpreter_, batch_);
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
    Operation operation = interpreter_.perform(state);
    if (operation.op != Op::Create && operation.op != Op::Halt) {
      const Automata::Posting posting = automata_.intern(operation);
      automata_.add(state, interpreter_, batch_);
      return posting_step(posting, *state.self);
    }
    engine::Step step = local_step(state);
    step.kind = operation.op == Op::Halt ? engine::StepKind::Halt : engine::StepKind::Create;
    if (operation.op == Op::Create) {
      MachineState started = interpreter_.start(*operation.target, std::move(operation.payload));
      step.target = operation.target->id;
      step.started = automata_.intern(started, interpreter_);
    }
    return step;
  }

  Automata& automata_;
  const Code& code_;
  const StepOptions& options_;
  Interpreter interpreter_;
  std::vector<engine::Step> steps_;
  bool began_mid_block_ = false;
  LocalBatch batch_;  // The next states of the last steps.
  std::array<bool, LocalBatch::kMostStates> has_failed_;
  std::vector<std::size_t> failures_;  // Among the settled steps.
  absl::flat_hash_set<Key> seen_;
};

}  // namespace

std::vector<engine::Step> find_steps(Automata& automata, engine::LocalId from,
                                     const StepOptions& options) {
  return StepFinder(automata, options).find(from);
}

}  // namespace plateau::frontend
