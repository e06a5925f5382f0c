#include "engine/search/successors.h"

#include <algorithm>

namespace plateau::engine {
namespace {

// A batch with more is halved, so that very wide steps are taken for one state at a time.
constexpr std::size_t kMostDrafts = 1 << 14;

}  // namespace

void Successors::use(const System& system, const StateCodec& codec, Rules rules) {
  reduction_ = system.reduction;
  codec_ = &codec;
  rules_ = rules;
  survey_.use(system, codec);
}

Row Successors::expand(std::span<const Key> states) {
  std::size_t count = std::min(states.size(), most_rows_);
  while (!try_expand(states.first(count))) most_rows_ = count /= 2;
  if (drafts_.count() < kMostDrafts / 4) most_rows_ = std::min(2 * most_rows_, kMaxRows);
  find_ends();
  keys_ = drafts_.finish();
  return survey_.row_count();
}

bool Successors::try_expand(std::span<const Key> states) {
  survey_.read(states);
  drafts_.start(*codec_, survey_.unpacked());
  labels_.clear();
  can_move_.fill(false);
  blocked_.fill(false);
  std::fill_n(lone_.begin(), states.size(), nullptr);
  if (reduction_ != nullptr)
    choose_lone_agents(*reduction_, rules_.bound, survey_, lone_, blocked_);

  for (Agent& agent : survey_.agents()) {
    if ((survey_.traits() & kMustNotEnd) != 0) {
      for (const Row row : agent.running) can_move_[row] = true;
    }
    // A machine that goes alone only since the bound was raised has all its steps to make up for.
    if (rules_.scope == Scope::UnblockedSends) {
      agent.waiting.keep_if([&](Row row) { return lone_[row] != nullptr; });
    }
    take_dequeues(agent);
  }
  if (rules_.scope == Scope::Dequeues) return true;
  const std::span<Agent> agents = survey_.agents();
  return std::all_of(agents.begin(), agents.end(), [&](Agent& agent) {
    return (rules_.scope != Scope::UnblockedSends || take_unblocked_sends(agent)) &&
           take_moves(agent, agent.running, Scope::AllSteps);
  });
}

// Where the machine can take no message, it is lined up for its null steps.
void Successors::take_dequeues(Agent& agent) {
  if (agent.waiting.empty()) return;
  const Agent own = agent;
  const bool is_exact = own.table->is_exact();
  const bool labelled = rules_.labelled;
  if (own.reactions.is_large()) {
    for (const Row row : own.waiting) {
      own.reactions.prefetch(MemoTable::pair(own.locals[row], own.queue_in(row).head));
    }
  }
  Drafts::Pen pen = drafts_.open(own.waiting.size());
  for (const Row row : own.waiting) {
    const Delivery delivery = own.first_accepted(row);
    if (delivery.next == kRefused) [[unlikely]] {
      if ((own.traits_in(row) & kWakesByItself) == 0) continue;
      agent.running.add(row);
      can_move_[row] |= !own.machine->moves(own.locals[row]).empty();
      continue;
    }
    can_move_[row] = true;
    if (delivery.position == 0 && is_exact && !labelled) [[likely]] {
      pen.add(row, own.local_column, delivery.next, own.queue_column, delivery.taken->rest);
    } else {
      drafts_.close(pen);
      take_inner_dequeue(agent, row, delivery);
      pen = drafts_.open(own.waiting.size());
    }
  }
  drafts_.close(pen);
}

void Successors::take_inner_dequeue(const Agent& agent, Row row, const Delivery& delivery) {
  QueueIndex only = 0;
  const std::span<const QueueIndex> results =
      agent.table->after_dequeue(agent.queues[row], *delivery.taken, delivery.position, only);
  Drafts::Pen pen = drafts_.open(results.size());
  for (const QueueIndex rest : results) {
    pen.add(row, agent.local_column, delivery.next, agent.queue_column, rest);
    if (!rules_.labelled) continue;
    labels_.push_back({row, *agent.machine, agent.locals[row], nullptr, delivery.position, rest});
  }
  drafts_.close(pen);
}

// Leaves the agent only the rows in which it goes alone.
bool Successors::take_unblocked_sends(Agent& agent) {
  std::array<Row, kMaxRows + 1> storage;
  Rows shared(storage.data());
  for (const Row row : agent.running) shared.add_if(lone_[row] == nullptr, row);
  agent.running.keep_if([&](Row row) { return lone_[row] != nullptr; });
  return take_moves(agent, shared, Scope::UnblockedSends);
}

// Takes the first move in every state, then the second in those that have one, and so on.
// False if there are too many.
bool Successors::take_moves(const Agent& agent, const Rows& rows, Scope scope) {
  Turns turns;
  Turn* end = turns.data();
  std::size_t total = drafts_.count();
  const std::size_t most = survey_.row_count() > 1 ? kMostDrafts : SIZE_MAX;
  const LocalIndex* const locals = agent.locals;
  for (const Row row : rows) {
    const std::span<const Move> moves = agent.machine->moves(locals[row]);
    *end = {moves.data(), static_cast<std::uint32_t>(moves.size()), row};
    end += !moves.empty();
    total += moves.size();
    if (total > most) return false;
  }
  const std::uint32_t shortest = scope == Scope::UnblockedSends ? rules_.bound - 1 : 0;
  const std::uint32_t bound = rules_.bound;
  while (end != turns.data()) {
    Turns sends;
    Turn* send = sends.data();
    const std::span<const Turn> round(turns.data(), end);
    end = turns.data();
    for (const Turn turn : round) {
      *end = {turn.move + 1, turn.left - 1, turn.row};
      end += turn.left > 1;
      if (turn.move->kind == StepKind::Send) [[likely]] {
        const Agent& target = survey_.agent_at(turn.move->target);
        const bool is_allowed = !target.forbids(turn.row, *turn.move);
        const bool is_full = target.is_full(turn.row, bound);
        const bool is_wanted = target.queue_in(turn.row).length >= shortest;
        blocked_[turn.row] |= is_allowed & is_full;
        *send = turn;
        send += is_allowed & !is_full & is_wanted;
      } else if (scope == Scope::AllSteps) {
        take_other_move(agent, turn.row, *turn.move);
      }
    }
    take_sends(agent, {sends.data(), send});
  }
  return true;
}

void Successors::take_sends(const Agent& agent, std::span<const Turn> sends) {
  if (!sends.empty() && survey_.agent_at(sends[0].move->target).sends.is_large()) {
    for (const Turn& turn : sends) {
      const Agent& target = survey_.agent_at(turn.move->target);
      target.sends.prefetch(MemoTable::pair(target.queues[turn.row], turn.move->message));
    }
  }
  const Column locals = agent.local_column;
  Drafts::Pen pen = drafts_.open(sends.size());
  for (const Turn& turn : sends) {
    const Agent& target = survey_.agent_at(turn.move->target);
    pen.add(turn.row, locals, turn.move->next, target.queue_column,
            target.after_send(turn.row, turn.move->message));
  }
  drafts_.close(pen);
  if (!rules_.labelled) return;
  for (const Turn& turn : sends) {
    labels_.push_back(
        {turn.row, *agent.machine, agent.locals[turn.row], turn.move, 0, kEmptyQueue});
  }
}

void Successors::take_other_move(const Agent& agent, Row row, const Move& move) {
  const QueueIndex queue = move.kind == StepKind::Halt ? kClosedQueue : agent.queues[row];
  const bool is_observed = move.audience != kNoAudience;
  if (is_observed && !monitors_accept(agent, row, move)) return;

  const std::uint32_t draft = drafts_.count();
  Drafts::Pen pen = drafts_.open(1);
  pen.add(row, agent.local_column, move.next, agent.queue_column, queue);
  drafts_.close(pen);
  if (move.kind == StepKind::Create)
    drafts_.also_set(draft, codec_->place(move.target).local, move.started);
  if (is_observed) notify_monitors(agent, row, move, draft);
  if (rules_.labelled) {
    labels_.push_back({row, *agent.machine, agent.locals[row], &move, 0, kEmptyQueue});
  }
}

// A monitor's assumption can rule a step out.
bool Successors::monitors_accept(const Agent& agent, Row row, const Move& move) const {
  const std::vector<Slot>& audience = agent.machine->audience(move);
  return std::all_of(audience.begin(), audience.end(), [&](Slot slot) {
    const Agent& monitor = survey_.agent_at(slot);
    return monitor.after_receive(monitor.locals[row], move.message) != kRefused;
  });
}

void Successors::notify_monitors(const Agent& agent, Row row, const Move& move,
                                 std::uint32_t draft) {
  for (const Slot slot : agent.machine->audience(move)) {
    const Agent& monitor = survey_.agent_at(slot);
    const LocalIndex after = monitor.after_receive(monitor.locals[row], move.message);
    if (after != monitor.locals[row]) drafts_.also_set(draft, codec_->place(slot).local, after);
  }
}

void Successors::find_ends() {
  errors_.clear();
  over_limit_.clear();
  if ((survey_.traits() & (kFailed | kOverLimit | kMustNotEnd)) == 0) return;
  for (Row row = 0; row < survey_.row_count(); ++row) {
    if (can_move_[row]) continue;
    const unsigned traits = survey_.traits_in(row);
    if ((traits & kOverLimit) != 0) over_limit_.push_back(row);
    if ((traits & kFailed) != 0 || (traits & (kOverLimit | kMustNotEnd)) == kMustNotEnd) {
      errors_.push_back(row);
    }
  }
}

}  // namespace plateau::engine
