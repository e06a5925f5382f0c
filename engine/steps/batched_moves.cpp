// The steps of BatchedSteps other than dequeues.
#include <algorithm>
#include <cstddef>
#include <cstring>
#include <utility>

#include "engine/steps/batched_steps.h"
#include "engine/steps/preparation.h"

namespace plateau::engine {
namespace {

// A move's kind, whether it is guarded, and its target.
std::int32_t sort_of(const Move& move) {
  static_assert(offsetof(Move, target) == 2 && offsetof(Move, next) == 4);
  std::int32_t sort = 0;
  std::memcpy(&sort, &move, sizeof sort);
  return sort;
}

}  // namespace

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
  prepare_moves(agent, kMostDrafts);
  for (const Row row : agent.running) {
    std::span<const Move> moves = machine.moves(locals[row]);
    moves = moves.first(std::min(moves.size(), most_moves));
    if (moves.empty()) [[unlikely]] {
      continue;
    }
    *end++ = {moves.data(), static_cast<std::uint32_t>(moves.size()), row};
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
  std::int32_t sort = sort_of(*turns[0].move);
  std::int32_t differences = 0;
  for (const Turn& turn : turns) differences |= sort_of(*turn.move) ^ sort;
  if (differences == 0) return take_alike(agent, turns);
  Turns alike;
  Turns others;
  while (!turns.empty()) {
    sort = sort_of(*turns[0].move);
    std::size_t count = 0;
    for (std::size_t at = 0; at < turns.size(); ++at) {
      const Turn turn = turns[at];
      alike[count] = others[at - count] = turn;
      count += sort_of(*turn.move) == sort;
    }
    take_alike(agent, {alike.data(), count});
    turns = {others.data(), turns.size() - count};
  }
}

void BatchedSteps::take_alike(const Agent& agent, std::span<const Turn> turns) {
  const Move& first = *turns[0].move;
  if (first.kind != StepKind::Send) {
    if (rules_.scope != Scope::AllSteps) return;
    if (first.kind == StepKind::Local && !rules_.labelled) return take_local_steps(agent, turns);
    for (const Turn& turn : turns) {
      for (const Slot slot : agent.machine->audience(*turn.move)) {
        const Agent& monitor = survey_.agent_at(slot);
        monitor.reactions.prefetch(MemoTable::pair(monitor.locals[turn.row], turn.move->message));
      }
    }
    prepare_monitors(agent, turns);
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

void BatchedSteps::take_local_steps(const Agent& agent, std::span<const Turn> turns) {
  const Slot slot = agent.machine->slot();
  const bool is_lean = may_leave_out(agent, agent);
  std::array<Drafts::Edit, kMaxRows> edits;
  std::size_t count = 0;
  for (const Turn& turn : turns) {
    edits[count] = {turn.move->next, agent.queues[turn.row], turn.row};
    count += !(is_lean & diamonds_.repeats_own_step(turn.row, slot));
  }
  out_->repeats += turns.size() - count;
  out_->drafts.add_all({edits.data(), count}, agent.local_column, agent.queue_column);
  note_new_drafts(is_lean ? Diamonds::after_own_step(slot) : 0);
}

void BatchedSteps::take_sends(const Agent& agent, const Agent& target,
                              std::span<const Turn> turns) {
  const Agent& to = target;
  const Slot slot = agent.machine->slot();
  const Slot target_slot = to.machine->slot();
  const std::uint32_t bound = std::max(rules_.bound, 1U);
  const std::uint32_t shortest = rules_.scope == Scope::UnblockedSends ? bound - 1 : 0;
  bool* const blocked = out_->blocked.data();
  // Apart, so that these loads do not wait for the stores below.
  std::array<std::uint32_t, kMaxRows> lengths;
  for (std::size_t at = 0; at < turns.size(); ++at) lengths[at] = to.queue_in(turns[at].row).length;
  // With no room at all, only a closed queue takes a message.
  for (std::size_t at = 0; rules_.bound == 0 && at < turns.size(); ++at)
    lengths[at] = to.queues[turns[at].row] != kClosedQueue;
  Turns sends;
  Turn* end = sends.data();
  for (std::size_t at = 0; at < turns.size(); ++at) {
    const bool is_full = lengths[at] >= bound;
    blocked[turns[at].row] |= is_full;
    *end = turns[at];
    end += lengths[at] - shortest < bound - shortest;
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

// For the first turn's audience, up to a monitor that may refuse and so spare the rest.
void BatchedSteps::prepare_monitors(const Agent& agent, std::span<const Turn> turns) const {
  const Move& first = *turns[0].move;
  for (const Slot slot : agent.machine->audience(first)) {
    const Agent& monitor = survey_.agent_at(slot);
    if (monitor.machine->has_many_locals()) {
      Arrivals arrivals(monitor);
      for (const Turn& turn : turns) {
        if (turn.move->audience == first.audience) arrivals.add(turn.row, turn.move->message);
      }
      arrivals.prepare();
    }
    if (monitor.machine->info().may_assume) return;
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

}  // namespace plateau::engine
