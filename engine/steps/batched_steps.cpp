#include "engine/steps/batched_steps.h"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <utility>

namespace plateau::engine {
namespace {

// A move's kind, whether it is guarded, and its target.
std::uint32_t sort_of(const Move& move) {
  static_assert(offsetof(Move, target) == 2 && offsetof(Move, next) == 4);
  std::uint32_t sort = 0;
  std::memcpy(&sort, &move, sizeof sort);
  return sort;
}

}  // namespace

void BatchedSteps::use(const System& system, const StateCodec& codec, Rules rules, Expansion& out) {
  out_ = &out;
  codec_ = &codec;
  rules_ = rules;
  survey_.use(system, codec);
  rules_.is_lean = rules.is_lean && survey_.agents().size() < Diamonds::kMostMachines &&
                   survey_.agent_at(0).table->is_exact();
}

Row BatchedSteps::expand(std::span<const Key> states, std::span<const Note> notes) {
  diamonds_.read(notes);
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

// In the state that a step is left to, the others must be free to move.
bool BatchedSteps::may_leave_out(const Agent& agent, const Agent& queue_owner) const {
  return rules_.is_lean && !queue_owner.table->has_errors() &&
         (agent.machine->union_of_known_traits() & (kFailed | kOverLimit | kMidBlock)) == 0;
}

void BatchedSteps::note_new_drafts(Note note) {
  if (rules_.is_lean) out_->notes.resize(out_->drafts.count(), note);
}

// Where the machine can take no message, it is lined up for its null steps.
void BatchedSteps::take_dequeues(Agent& agent) {
  if (agent.waiting.empty()) return;
  const Agent own = agent;
  const Slot slot = own.machine->slot();
  if (own.reactions.is_large()) {
    for (const Row row : own.waiting) {
      own.reactions.prefetch(MemoTable::pair(own.locals[row], own.queue_in(row).head));
    }
  }
  const bool is_plain = own.table->is_exact() && !rules_.labelled;
  std::array<Drafts::Edit, kMaxRows> edits;
  Drafts::Edit* end = edits.data();
  for (const Row row : own.waiting) {
    const Delivery delivery = own.first_accepted(row);
    if (delivery.next == kRefused) [[unlikely]] {
      if ((own.traits_in(row) & kWakesByItself) == 0) continue;
      agent.running.add(row);
      can_move_[row] |= !own.machine->moves(own.locals[row]).empty();
      continue;
    }
    can_move_[row] = true;
    if (delivery.position == 0 && is_plain) [[likely]] {
      *end++ = {delivery.next, delivery.taken->rest, row};
    } else {
      take_inner_dequeue(agent, row, delivery);
    }
  }
  if (may_leave_out(agent, agent)) {
    const std::span<const Drafts::Edit> all(edits.data(), std::exchange(end, edits.data()));
    for (const Drafts::Edit edit : all) {
      *end = edit;
      end += !diamonds_.repeats_dequeue(edit.row, slot, edit.queue == kEmptyQueue);
    }
    out_->repeats += all.data() + all.size() - end;
  }
  out_->drafts.add_all({edits.data(), end}, own.local_column, own.queue_column);
  note_new_drafts(Diamonds::after_dequeue(slot));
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

// False if there are too many.
bool BatchedSteps::take_moves(const Agent& agent) {
  Turns turns;
  Turn* end = turns.data();
  std::size_t total = 0;
  const std::size_t most = survey_.row_count() > 1 ? kMostDrafts : SIZE_MAX;
  const std::size_t most_moves = rules_.first_only ? 1 : SIZE_MAX;
  const std::size_t before = out_->drafts.count();
  const LocalIndex* const locals = agent.locals;
  Automaton& machine = *agent.machine;
  for (const Row row : agent.running) {
    std::span<const Move> moves = machine.moves(locals[row]);
    moves = moves.first(std::min(moves.size(), most_moves));
    *end = {moves.data(), static_cast<std::uint32_t>(moves.size()), row};
    end += !moves.empty();
    total += moves.size();
    if (before + total > most) return false;
  }
  takes_whole_turns_ = machine.chooses_only_messages();
  if (!takes_whole_turns_) {
    in_rounds({turns.data(), end}, [&](std::span<const Turn> round) { take_round(agent, round); });
  } else if (total != 0) {
    take_round(agent, {turns.data(), end});
  }
  return true;
}

// Gives the first move of every turn, then the second of those that have one, and so on.
template <class Take>
void BatchedSteps::in_rounds(std::span<Turn> turns, const Take& take) {
  while (!turns.empty()) {
    take(turns);
    std::uint32_t counts = 0;
    for (const Turn& turn : turns) counts |= turn.left;
    if (counts == 1) return;
    Turn* end = turns.data();
    for (const Turn turn : turns) {
      *end = {turn.move + 1, turn.left - 1, turn.row};
      end += turn.left > 1;
    }
    turns = {turns.data(), end};
  }
}

// Moves of one sort go together, so that their loops can keep the target in registers.
void BatchedSteps::take_round(const Agent& agent, std::span<const Turn> turns) {
  std::uint32_t differences = 0;
  for (const Turn& turn : turns) differences |= sort_of(*turn.move) ^ sort_of(*turns[0].move);
  if (differences == 0) return take_alike(agent, turns);
  Turns alike;
  Turns others;
  while (!turns.empty()) {
    const std::uint32_t sort = sort_of(*turns[0].move);
    std::size_t count = 0;
    std::size_t at = 0;
    for (const Turn turn : turns) {
      alike[count] = others[at++ - count] = turn;
      count += sort_of(*turn.move) == sort;
    }
    take_alike(agent, {alike.data(), count});
    turns = {others.data(), at - count};
  }
}

void BatchedSteps::take_alike(const Agent& agent, std::span<const Turn> turns) {
  const Move& first = *turns[0].move;
  if (first.kind != StepKind::Send) {
    if (rules_.scope != Scope::AllSteps) return;
    for (const Turn& turn : turns) {
      for (const Slot slot : agent.machine->audience(*turn.move)) {
        const Agent& monitor = survey_.agent_at(slot);
        monitor.reactions.prefetch(MemoTable::pair(monitor.locals[turn.row], turn.move->message));
      }
    }
    for (const Turn& turn : turns) take_other_move(agent, turn.row, *turn.move);
    return note_new_drafts(0);
  }
  const Agent& target = survey_.agent_at(first.target);
  if (!first.guarded) return take_sends(agent, target, turns);
  Turns allowed;
  const auto is_allowed = [&](const Turn& turn) { return !target.forbids(turn.row, *turn.move); };
  take_sends(
      agent, target,
      {allowed.data(), std::copy_if(turns.begin(), turns.end(), allowed.data(), is_allowed)});
}

void BatchedSteps::take_sends(const Agent& agent, const Agent& target,
                              std::span<const Turn> turns) {
  const Agent to = target;
  const Slot slot = agent.machine->slot();
  const Slot target_slot = to.machine->slot();
  const std::uint32_t bound = rules_.bound;
  const std::uint32_t shortest = rules_.scope == Scope::UnblockedSends ? bound - 1 : 0;
  bool* const blocked = out_->blocked.data();
  Turns sends;
  Turn* end = sends.data();
  for (const Turn& turn : turns) {
    const std::uint32_t length = to.queue_in(turn.row).length;
    const bool is_full = to.is_full(turn.row, bound);
    *end = turn;
    end += !is_full & (length >= shortest);
    blocked[turn.row] |= is_full;
  }
  if (may_leave_out(agent, target)) {
    const std::span<const Turn> all(sends.data(), std::exchange(end, sends.data()));
    std::size_t repeated_moves = 0;
    for (const Turn turn : all) {
      *end = turn;
      const bool is_repeat = diamonds_.repeats_send(turn.row, slot, target_slot);
      end += !is_repeat;
      repeated_moves += turn.left & -static_cast<std::uint32_t>(is_repeat);
    }
    out_->repeats += takes_whole_turns_ ? repeated_moves : all.data() + all.size() - end;
  }
  if (!takes_whole_turns_) return draft_sends(agent, target, {sends.data(), end});
  in_rounds({sends.data(), end},
            [&](std::span<const Turn> round) { draft_sends(agent, target, round); });
}

void BatchedSteps::draft_sends(const Agent& agent, const Agent& target,
                               std::span<const Turn> turns) {
  const Agent to = target;
  if (to.sends.is_large()) {
    for (const Turn& turn : turns)
      to.sends.prefetch(MemoTable::pair(to.queues[turn.row], turn.move->message));
  }
  std::array<Drafts::Edit, kMaxRows> edits;
  Drafts::Edit* edit = edits.data();
  for (const Turn& turn : turns)
    *edit++ = {turn.move->next, to.after_send(turn.row, turn.move->message), turn.row};
  out_->drafts.add_all({edits.data(), edit}, agent.local_column, to.queue_column);
  note_new_drafts(Diamonds::after_send(agent.machine->slot(), to.machine->slot()));
  if (!rules_.labelled) return;
  for (const Turn& turn : turns) {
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
