#include "engine/steps/batched_steps.h"

#include <algorithm>

namespace plateau::engine {

void BatchedSteps::use(const System& system, const StateCodec& codec, Rules rules, Expansion& out) {
  out_ = &out;
  codec_ = &codec;
  rules_ = rules;
  survey_.use(system, codec);
}

Row BatchedSteps::expand(std::span<const Key> states) {
  std::size_t count = std::min(states.size(), most_rows_);
  while (!try_expand(states.first(count))) most_rows_ = count /= 2;
  if (out_->drafts.count() < kMostDrafts / 4) most_rows_ = std::min(2 * most_rows_, kMaxRows);
  find_ends();

  return survey_.row_count();
}

bool BatchedSteps::try_expand(std::span<const Key> states) {
  survey_.read(states);
  out_->drafts.start(*codec_, survey_.unpacked());
  out_->clear();
  can_move_.fill(false);
  if (rules_.first_only) return take_first_steps();
  for (Agent& agent : survey_.agents()) {
    if ((survey_.traits() & kMustNotEnd) != 0) {
      for (const Row row : agent.running) can_move_[row] = true;
    }
    if (rules_.scope != Scope::UnblockedSends) take_dequeues(agent);
  }
  if (rules_.scope == Scope::Dequeues) return true;
  const std::span<Agent> agents = survey_.agents();
  return std::all_of(agents.begin(), agents.end(), [&](Agent& agent) { return take_moves(agent); });
}

bool BatchedSteps::take_first_steps() {
  std::array<bool, kMaxRows> is_served{};
  std::uint32_t seen = 0;
  const auto drop_served = [&](Rows& rows) {
    for (; seen < out_->drafts.count(); ++seen) is_served[out_->drafts.rows()[seen]] = true;
    rows.keep_if([&](Row row) { return !is_served[row]; });
  };
  for (Agent& agent : survey_.agents()) {
    drop_served(agent.waiting);
    take_dequeues(agent);
  }
  return rules_.scope == Scope::Dequeues ||
         std::ranges::all_of(survey_.agents(), [&](Agent& agent) {
           drop_served(agent.running);
           return take_moves(agent);
         });
}

// Where the machine can take no message, it is lined up for its null steps.
void BatchedSteps::take_dequeues(Agent& agent) {
  if (agent.waiting.empty()) return;
  const Agent own = agent;
  const bool is_exact = own.table->is_exact();
  const bool labelled = rules_.labelled;
  if (own.reactions.is_large()) {
    for (const Row row : own.waiting) {
      own.reactions.prefetch(MemoTable::pair(own.locals[row], own.queue_in(row).head));
    }
  }
  Drafts::Pen pen = out_->drafts.open(own.waiting.size());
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
      out_->drafts.close(pen);
      take_inner_dequeue(agent, row, delivery);
      pen = out_->drafts.open(own.waiting.size());
    }
  }
  out_->drafts.close(pen);
}

void BatchedSteps::take_inner_dequeue(const Agent& agent, Row row, const Delivery& delivery) {
  QueueIndex only = 0;
  const std::span<const QueueIndex> results =
      agent.table->after_dequeue(agent.queues[row], *delivery.taken, delivery.position, only);
  Drafts::Pen pen = out_->drafts.open(results.size());
  for (const QueueIndex rest : results) {
    pen.add(row, agent.local_column, delivery.next, agent.queue_column, rest);
    if (!rules_.labelled) continue;
    out_->add_label({agent.machine, agent.locals[row], nullptr, false, agent.queues[row],
                     delivery.position, rest});
  }
  out_->drafts.close(pen);
}

// Takes the first move in every state, then the second in those that have one, and so on.
// False if there are too many.
bool BatchedSteps::take_moves(const Agent& agent) {
  const Scope scope = rules_.scope;
  std::array<bool, kMaxRows>& blocked = out_->blocked;
  Turns turns;
  Turn* end = turns.data();
  std::size_t total = out_->drafts.count();
  const std::size_t most = survey_.row_count() > 1 ? kMostDrafts : SIZE_MAX;
  const std::size_t most_moves = rules_.first_only ? 1 : SIZE_MAX;
  const LocalIndex* const locals = agent.locals;
  for (const Row row : agent.running) {
    std::span<const Move> moves = agent.machine->moves(locals[row]);
    moves = moves.first(std::min(moves.size(), most_moves));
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
        blocked[turn.row] |= is_allowed & is_full;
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

void BatchedSteps::take_sends(const Agent& agent, std::span<const Turn> sends) {
  if (!sends.empty() && survey_.agent_at(sends[0].move->target).sends.is_large()) {
    for (const Turn& turn : sends) {
      const Agent& target = survey_.agent_at(turn.move->target);
      target.sends.prefetch(MemoTable::pair(target.queues[turn.row], turn.move->message));
    }
  }
  const Column locals = agent.local_column;
  Drafts::Pen pen = out_->drafts.open(sends.size());
  for (const Turn& turn : sends) {
    const Agent& target = survey_.agent_at(turn.move->target);
    pen.add(turn.row, locals, turn.move->next, target.queue_column,
            target.after_send(turn.row, turn.move->message));
  }
  out_->drafts.close(pen);
  if (!rules_.labelled) return;
  for (const Turn& turn : sends) {
    out_->add_label({agent.machine, agent.locals[turn.row], turn.move});
  }
}

void BatchedSteps::take_other_move(const Agent& agent, Row row, const Move& move) {
  const QueueIndex queue = move.kind == StepKind::Halt ? kClosedQueue : agent.queues[row];
  const bool is_observed = move.audience != kNoAudience;
  if (is_observed && !monitors_accept(agent, row, move)) return;

  const std::uint32_t draft = out_->drafts.count();
  Drafts::Pen pen = out_->drafts.open(1);
  pen.add(row, agent.local_column, move.next, agent.queue_column, queue);
  out_->drafts.close(pen);
  if (move.kind == StepKind::Create)
    out_->drafts.also_set(draft, codec_->place(move.target).local, move.started);
  if (is_observed) notify_monitors(agent, row, move, draft);
  if (rules_.labelled) {
    out_->add_label({agent.machine, agent.locals[row], &move});
  }
}

// A monitor's assumption can rule a step out.
bool BatchedSteps::monitors_accept(const Agent& agent, Row row, const Move& move) const {
  const std::vector<Slot>& audience = agent.machine->audience(move);
  return std::all_of(audience.begin(), audience.end(), [&](Slot slot) {
    const Agent& monitor = survey_.agent_at(slot);
    return monitor.after_receive(monitor.locals[row], move.message) != kRefused;
  });
}

void BatchedSteps::notify_monitors(const Agent& agent, Row row, const Move& move,
                                   std::uint32_t draft) {
  for (const Slot slot : agent.machine->audience(move)) {
    const Agent& monitor = survey_.agent_at(slot);
    const LocalIndex after = monitor.after_receive(monitor.locals[row], move.message);
    if (after != monitor.locals[row])
      out_->drafts.also_set(draft, codec_->place(slot).local, after);
  }
}

void BatchedSteps::find_ends() {
  if ((survey_.traits() & (kFailed | kOverLimit | kMustNotEnd)) == 0) return;
  for (Row row = 0; row < survey_.row_count(); ++row) {
    if (!can_move_[row]) out_->add_end(row, survey_.traits_in(row));
  }
}

}  // namespace plateau::engine
