// The successors of a global state, by table look-ups alone: the inner loop of every search.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/search/reduction.h"
#include "engine/search/system.h"

namespace plateau::engine {

constexpr std::uint32_t kUnbounded = UINT32_MAX;

enum class Scope : std::uint8_t {
  AllSteps,
  UnblockedSends,  // What the state gains from the last raise of the bound.
  Dequeues,
};

// The step that led to a successor.
struct Label {
  Automaton& machine;
  const LocalState& from;
  const Move* move;        // Null for a dequeue.
  std::uint32_t position;  // Of the message that a dequeue takes.
  QueueIndex rest;         // What a dequeue leaves.
};

struct Findings {
  bool error = false;
  bool over_limit = false;
  bool blocked = false;  // A greater bound would change the successors.
};

// One for each thread, valid while the codec and the order of machines stay the same.
class Successors {
 public:
  Successors(const System& system, const StateCodec& codec, std::uint32_t bound, Scope scope);

  // Calls emit(Key, const Label&) for each successor, in an order that is the same on every run.
  // The key is kMisfit if the codec cannot hold it. An error or a limit has no successors.
  template <class Emit>
  Findings expand(Key key, Emit&& emit) {
    findings_ = {};
    state_.load(key);
    survey();
    if (findings_.error || findings_.over_limit) return findings_;
    if (system_.reduction != nullptr && take_ample_steps(emit)) return findings_;

    if (scope_ != Scope::Dequeues) {
      for (const Agent* agent : running()) take_moves(*agent, scope_, emit);
    }
    if (scope_ == Scope::UnblockedSends) return findings_;
    bool can_move = running_count_ != 0;
    for (const Agent* agent : waiting()) can_move |= wake(*agent, emit);
    findings_.error = !can_move && must_not_end_;
    return findings_;
  }

  // The state last expanded.
  const StateCodec::Reader& state() const { return state_; }

 private:
  // A machine, and what it is doing in the current state.
  struct Agent {
    Automaton* machine;
    QueueTable* queues;
    Slot slot;
    bool has_null_steps;
    LocalIndex local_index;
    QueueIndex queue_index;
    LocalState* local;
  };

  struct Delivery {
    LocalIndex next = kRefused;
    std::uint32_t position = 0;
    const Queue* taken = nullptr;
  };

  std::span<const Agent* const> running() const { return {running_.data(), running_count_}; }
  std::span<const Agent* const> waiting() const { return {waiting_.data(), waiting_count_}; }

  // Sorts out who might move, without a branch: the pattern is different in every state.
  void survey() {
    std::size_t running = 0;
    std::size_t waiting = 0;
    bool error = false;
    bool over_limit = false;
    bool must_not_end = false;
    for (Agent& agent : agents_) {
      agent.local_index = state_[local_field(agent.slot)];
      agent.queue_index = state_[queue_field(agent.slot)];
      agent.local = &agent.machine->local(agent.local_index);
      const LocalInfo info = agent.local->info;
      error |= (info.status == Status::Failed) |
               ((*agent.queues)[agent.queue_index].is_error & (agent.local_index != kNotCreated));
      over_limit |= info.status == Status::OverLimit;
      must_not_end |= info.must_not_end;
      running_[running] = &agent;
      running += (info.status == Status::Running);
      waiting_[waiting] = &agent;
      waiting += (info.status == Status::Waiting) &
                 ((agent.queue_index != kEmptyQueue) | agent.has_null_steps);
    }
    running_count_ = running;
    waiting_count_ = waiting;
    must_not_end_ = must_not_end;
    findings_.error = error;
    findings_.over_limit = over_limit;
  }

  static Delivery first_accepted(const Agent& agent) {
    const Queue* queue = &(*agent.queues)[agent.queue_index];
    for (std::uint32_t position = 0; queue->length != 0; ++position) {
      const LocalIndex next = agent.machine->receive(agent.local_index, queue->head);
      if (next != kRefused) return {next, position, queue};
      queue = &(*agent.queues)[queue->rest];
    }
    return {};
  }

  // Whether the waiting machine has a step.
  template <class Emit>
  bool wake(const Agent& agent, Emit& emit) {
    const Delivery delivery = first_accepted(agent);
    if (delivery.next != kRefused) {
      dequeue(agent, delivery, emit);
      return true;
    }
    if (!agent.has_null_steps) return false;
    if (scope_ == Scope::AllSteps) take_moves(agent, scope_, emit);
    return !agent.machine->moves(*agent.local).empty();
  }

  template <class Emit>
  void dequeue(const Agent& agent, const Delivery& delivery, Emit& emit) {
    agent.queues->after_dequeue(agent.queue_index, delivery.position, [&](QueueIndex rest) {
      StateCodec::Editor next(codec_, state_.key());
      next.set(local_field(agent.slot), delivery.next);
      next.set(queue_field(agent.slot), rest);
      emit(next.finish(), Label{*agent.machine, *agent.local, nullptr, delivery.position, rest});
    });
  }

  template <class Emit>
  void take_moves(const Agent& agent, Scope scope, Emit& emit) {
    const bool only_unblocked = scope == Scope::UnblockedSends;
    for (const Move& move : agent.machine->moves(*agent.local)) {
      StateCodec::Editor next(codec_, state_.key());
      next.set(local_field(agent.slot), move.next);
      if (move.kind == StepKind::Send) [[likely]] {
        QueueTable& queues = system_.queues[move.target];
        const QueueIndex queue = state_[queue_field(move.target)];
        if (!has_room(move, queues, queue)) continue;
        if (only_unblocked && queues[queue].length + 1 != bound_) continue;
        next.set(queue_field(move.target), queues.after_send(queue, move.message));
      } else if (only_unblocked) {
        continue;
      } else if (move.kind == StepKind::Create) {
        next.set(local_field(move.target), move.started);
      } else if (move.kind == StepKind::Halt) {
        next.set(queue_field(agent.slot), kClosedQueue);
      }
      if (!move.monitors.empty() && !notify_monitors(move, next)) continue;
      emit(next.finish(), Label{*agent.machine, *agent.local, &move, 0, kEmptyQueue});
    }
  }

  bool has_room(const Move& send, QueueTable& queues, QueueIndex queue) {
    if (send.guarded && queues.forbids(queue, send.message)) return false;
    if (queues[queue].length < bound_ || queue == kClosedQueue) return true;
    findings_.blocked = true;
    return false;
  }

  // Takes the steps of one machine, if they are enough.
  template <class Emit>
  bool take_ample_steps(Emit& emit) {
    for (const Agent* agent : waiting()) {
      const Delivery delivery = first_accepted(*agent);
      if (delivery.next != kRefused &&
          Reduction::dequeue_goes_alone(*agent->machine, *agent->queues, *delivery.taken)) {
        dequeue(*agent, delivery, emit);
        return true;
      }
    }
    const Agent* agent = independent_runner();
    if (agent != nullptr && scope_ != Scope::Dequeues) take_moves(*agent, Scope::AllSteps, emit);
    return agent != nullptr;
  }

  const Agent* independent_runner();
  bool sends_go_alone(const Agent& agent);
  bool notify_monitors(const Move& move, StateCodec::Editor& next) const;

  System system_;
  const StateCodec& codec_;
  std::uint32_t bound_;
  Scope scope_;
  StateCodec::Reader state_;
  std::vector<Agent> agents_;
  std::vector<const Agent*> running_;
  std::vector<const Agent*> waiting_;
  std::size_t running_count_ = 0;
  std::size_t waiting_count_ = 0;
  bool must_not_end_ = false;
  Findings findings_;
};

}  // namespace plateau::engine
