// The successors of a global state, by table look-ups alone: the inner loop of every search.
#pragma once

#include <cstdint>
#include <optional>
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
  LocalIndex from;
  const Move* move;        // Null for a dequeue.
  std::uint32_t position;  // Of the message that a dequeue takes.
  QueueIndex rest;         // What a dequeue leaves.
};

struct Findings {
  bool error = false;
  bool over_limit = false;
  bool blocked = false;  // A greater bound would change the successors.
};

// One for each thread, for the states that the codec held when it was made.
class Successors {
 public:
  Successors(const System& system, const StateCodec& codec, std::uint32_t bound, Scope scope);

  // Calls emit(Key, const Label&) for each successor, in an order that is the same on every run.
  // The key is kMisfit if the codec cannot hold it. An error or a limit has no successors.
  template <class Emit>
  Findings expand(Key key, Emit&& emit) {
    return draft(key,
                 [&](const Draft& next, const Label& label) { emit(codec_.finish(next), label); });
  }

  // The same with emit(const Draft&, const Label&), for a caller that finishes many at once.
  template <class Emit>
  [[gnu::always_inline]] Findings draft(Key key, Emit&& emit) {
    const unsigned traits = survey(key);
    if ((traits & (kFailed | kOverLimit)) != 0) [[unlikely]] {
      return {.error = (traits & kFailed) != 0, .over_limit = (traits & kOverLimit) != 0};
    }
    blocked_ = false;
    Scope scope = scope_;
    if (system_.reduction != nullptr && keep_one_agent() && scope == Scope::UnblockedSends) {
      scope = Scope::AllSteps;
    }
    bool can_move = !running_.empty();
    if (scope != Scope::UnblockedSends) {
      for (Agent* agent : waiting_) can_move |= wake(*agent, emit);
    }
    if (scope != Scope::Dequeues) {
      for (const Agent* agent : running_) take_moves(*agent, scope, emit);
    }
    return {.error = !can_move && (traits & kMustNotEnd) != 0, .blocked = blocked_};
  }

 private:
  // A machine, and what it is doing in the current state.
  struct Agent {
    StateCodec::Place place;
    Cell cell;
    const std::uint8_t* traits;
    Automaton* machine;
    QueueTable* queues;
  };

  // Has room for every agent, so that one can be added without a branch.
  class Roster {
   public:
    explicit Roster(std::size_t agents) : agents_(agents + 1) {}

    Agent** begin() { return agents_.data(); }
    Agent** end() { return end_; }
    bool empty() const { return end_ == agents_.data(); }
    void end_at(Agent** end) { end_ = end; }
    void clear() { end_ = begin(); }
    void add(Agent* agent) { *end_++ = agent; }

   private:
    std::vector<Agent*> agents_;
    Agent** end_ = nullptr;
  };

  struct Delivery {
    LocalIndex next = kRefused;
    std::uint32_t position = 0;
    const Queue* taken = nullptr;
  };

  // Reads the state and sorts out who might move, without a branch: the pattern is different in
  // every state. Returns the union of the machines' traits.
  unsigned survey(Key key) {
    static_assert(kRunning == 1 && kWakesByItself == kWaiting << 1);
    codec_.unpack(key, words_);
    const Key* const words = words_.data();
    Agent** running = running_.begin();
    Agent** waiting = waiting_.begin();
    unsigned all_traits = 0;
    for (Agent& agent : agents_) {
      const Cell cell = agent.place.get(words[agent.place.node]);
      const unsigned traits = agent.traits[cell.local];
      agent.cell.local = cell.local;
      agent.cell.queue = cell.queue;
      all_traits |= traits;
      *running = &agent;
      running += traits & kRunning;
      *waiting = &agent;
      waiting += (traits & (kWaiting << unsigned{cell.queue == kEmptyQueue})) != 0;
    }
    running_.end_at(running);
    waiting_.end_at(waiting);
    for (const Agent* agent : with_error_queues_) {
      if ((*agent->queues)[agent->cell.queue].is_error && agent->cell.local != kNotCreated) {
        all_traits |= kFailed;
      }
    }
    return all_traits;
  }

  static Delivery first_accepted(const Agent& agent) {
    const Queue* queue = &(*agent.queues)[agent.cell.queue];
    for (std::uint32_t position = 0; queue->length != 0; ++position) {
      const LocalIndex next = agent.machine->receive(agent.cell.local, queue->head);
      if (next != kRefused) return {next, position, queue};
      queue = &(*agent.queues)[queue->rest];
    }
    return {};
  }

  // Dequeues, or lines the machine up for its null steps. Returns whether it has a step.
  template <class Emit>
  [[gnu::always_inline]] bool wake(Agent& agent, Emit& emit) {
    const Delivery delivery = first_accepted(agent);
    if (delivery.next == kRefused) return line_up_null_steps(agent);
    QueueIndex only = 0;
    for (const QueueIndex rest :
         agent.queues->after_dequeue(agent.cell.queue, *delivery.taken, delivery.position, only)) {
      emit(with_cell(agent, {delivery.next, rest}),
           Label{*agent.machine, agent.cell.local, nullptr, delivery.position, rest});
    }
    return true;
  }

  bool line_up_null_steps(Agent& agent) {
    if ((agent.traits[agent.cell.local] & kWakesByItself) == 0) return false;
    running_.add(&agent);
    return !agent.machine->moves(agent.cell.local).empty();
  }

  template <class Emit>
  [[gnu::always_inline]] void take_moves(const Agent& agent, Scope scope, Emit& emit) {
    const std::uint32_t shortest = scope == Scope::UnblockedSends ? bound_ - 1 : 0;
    for (const Move& move : agent.machine->moves(agent.cell.local)) {
      Draft next;
      if (move.kind == StepKind::Send) [[likely]] {
        const Agent& target = *by_slot_[move.target];
        const std::uint32_t length = (*target.queues)[target.cell.queue].length;
        if (!has_room(move, target, length) || length < shortest) continue;
        next = after_send(agent, move, target);
      } else if (scope == Scope::UnblockedSends) {
        continue;
      } else {
        next = {after_other_move(agent, move)};
      }
      if (move.audience != kNoAudience) {
        const std::optional<Key> observed = notify_monitors(agent, move, codec_.finish(next));
        if (!observed) continue;
        next = {*observed};
      }
      emit(next, Label{*agent.machine, agent.cell.local, &move, 0, kEmptyQueue});
    }
  }

  bool has_room(const Move& send, const Agent& target, std::uint32_t length) {
    if (send.guarded && target.queues->forbids(target.cell.queue, send.message)) return false;
    if (length < bound_ || target.cell.queue == kClosedQueue) return true;
    blocked_ = true;
    return false;
  }

  Draft with_word(std::uint32_t node, Key word) const {
    return {.key = node == 0 ? word : words_[0], .first_node = node, .first_word = word};
  }

  Draft with_cell(const Agent& agent, Cell cell) const {
    const StateCodec::Place& place = agent.place;
    if (!place.fits(cell)) [[unlikely]] {
      return {};
    }
    return with_word(place.node,
                     place.queue.put(place.local.put(words_[place.node], cell.local), cell.queue));
  }

  [[gnu::always_inline]] Draft after_send(const Agent& sender, const Move& send,
                                          const Agent& target) const {
    const QueueIndex queue = target.queues->after_send(target.cell.queue, send.message);
    const StateCodec::Place& from = sender.place;
    const StateCodec::Place& to = target.place;
    if (send.next > from.local.most || queue > to.queue.most) [[unlikely]] {
      return {};
    }
    const Key word = from.local.put(words_[from.node], send.next);
    if (from.node == to.node) return with_word(to.node, to.queue.put(word, queue));
    return {words_[0], from.node, to.node, word, to.queue.put(words_[to.node], queue)};
  }

  Key after_other_move(const Agent& agent, const Move& move) const;
  // Nothing if a monitor's assumption rules the step out.
  std::optional<Key> notify_monitors(const Agent& agent, const Move& move, Key next) const;

  // The reduction: if the steps of one machine are enough, takes the others off the rosters.
  bool keep_one_agent();
  Agent* independent_runner();
  bool sends_go_alone(const Agent& agent);

  System system_;
  const StateCodec& codec_;
  std::uint32_t bound_;
  Scope scope_;
  std::vector<Key> words_;
  std::vector<Agent> agents_;
  std::vector<Agent*> by_slot_;
  std::vector<const Agent*> with_error_queues_;
  Roster running_;
  Roster waiting_;
  bool blocked_ = false;
};

}  // namespace plateau::engine
