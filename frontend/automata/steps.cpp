#include "frontend/automata/steps.h"

#include <absl/container/flat_hash_set.h>

#include <tuple>

#include "frontend/interpret/scratch_state.h"

namespace plateau::frontend {
namespace {

class StepFinder {
 public:
  StepFinder(Automata& automata, const StepOptions& options)
      : automata_(automata),
        code_(automata.code()),
        options_(options),
        interpreter_(automata.interpreter(options.budget)) {}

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
      add(posting_step(*stored.posting, next, *state.self), {});
    } else if (next_op(code_, state) == Op::Choose) {
      explore_choices(stored.state);
    } else if (waits ? has_null_step(code_, state) : state.condition == Condition::Alive) {
      decoder.slots(code_, state);
      if (waits) interpreter_.receive(state, kNullEvent, {});
      add(waits ? local_step(state) : finish(state), {});
    }
    Automata::effort_of_this_thread() += interpreter_.effort();
    return std::move(steps_);
  }

 private:
  using Key = std::tuple<engine::StepKind, engine::LocalId, engine::MachineId, engine::MessageId,
                         engine::LocalId>;

  void add(engine::Step step, Choices choices) {
    steps_.push_back(std::move(step));
    if (options_.choices != nullptr) options_.choices->push_back(std::move(choices));
  }

  void add(StepFailure failure) { add(local_step(failure.failed), std::move(failure.choices)); }

  void explore_choices(std::string_view from) {
    ChoiceGraph graph(interpreter_);
    const auto visit = [&](MachineState& state, ChoiceGraph::Branch branch) {
      // In the middle of a block, a machine that gets stuck must still let the others go on.
      if (state.condition == Condition::Stuck && !began_mid_block_) return true;
      engine::Step step = finish(state);
      if (!seen_.insert({step.kind, step.next, step.target, step.message, step.started}).second) {
        return true;
      }
      fails_.push_back(state.condition == Condition::Failed);
      add(std::move(step), options_.choices != nullptr ? graph.choices(branch) : Choices{});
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
    std::vector<engine::Step> steps = std::exchange(steps_, {});
    std::vector<Choices> choices(steps.size());
    if (options_.choices != nullptr) choices = std::exchange(*options_.choices, {});
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (fails_[i]) add(std::move(steps[i]), std::move(choices[i]));
    }
  }

  engine::Step local_step(MachineState& state) {
    return {.next = automata_.intern(state, interpreter_)};
  }

  engine::Step posting_step(Automata::Posting posting, engine::LocalId next,
                            const Identity& sender) {
    engine::Step step{.next = next};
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
      return posting_step(posting, automata_.intern(state, interpreter_), *state.self);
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
  std::vector<bool> fails_;
  absl::flat_hash_set<Key> seen_;
};

}  // namespace

std::vector<engine::Step> find_steps(Automata& automata, engine::LocalId from,
                                     const StepOptions& options) {
  return StepFinder(automata, options).find(from);
}

}  // namespace plateau::frontend
