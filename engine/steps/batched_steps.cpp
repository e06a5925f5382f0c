#include "engine/steps/batched_steps.h"

#include <algorithm>

#include "engine/steps/preparation.h"

namespace plateau::engine {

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

// If the last step left the machine and its queue alone, its head was looked at in the state
// before. So unless it has ever deferred one, it takes this one, and that needs no look-up.
void BatchedSteps::count_known_dequeues(Agent& agent) {
  const std::size_t before = agent.waiting.size();
  agent.waiting.keep_if([&, slot = agent.machine->slot(), queues = agent.queues](Row row) {
    const bool is_known = diamonds_.repeats_dequeue(row, slot, true) & (queues[row] != kEmptyQueue);
    can_move_[row] |= is_known;
    return !is_known;
  });
  out_->repeats += before - agent.waiting.size();
}

// Where the machine can take no message, it is lined up for its null steps.
void BatchedSteps::take_dequeues(Agent& agent) {
  if (may_leave_out(agent, agent) && !agent.table->has_deferrals()) count_known_dequeues(agent);
  if (agent.waiting.empty()) return;
  const Agent own = agent;
  const Slot slot = own.machine->slot();
  if (own.reactions.is_large()) {
    for (const Row row : own.waiting) {
      own.reactions.prefetch(MemoTable::pair(own.locals[row], own.queue_in(row).head));
    }
  }
  prepare_dequeues(agent);
  const bool is_plain = own.table->is_exact() && !rules_.labelled;
  std::array<Drafts::Edit, kMaxRows> possible;
  Drafts::Edit* end = possible.data();
  for (const Row row : own.waiting) {
    const Delivery delivery = own.first_accepted(row);
    if (delivery.next == kRefused) [[unlikely]] {
      if (own.queues[row] != kEmptyQueue) own.table->note_deferral();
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
  std::span<const Drafts::Edit> edits(possible.data(), end);
  std::array<Drafts::Edit, kMaxRows> wanted;
  if (may_leave_out(agent, agent)) {
    std::size_t count = 0;
    for (const Drafts::Edit& edit : edits) {
      wanted[count] = edit;
      count += !diamonds_.repeats_dequeue(edit.row, slot, edit.queue == kEmptyQueue);
    }
    out_->repeats += edits.size() - count;
    edits = {wanted.data(), count};
  }
  out_->drafts.add_all(edits, own.local_column, own.queue_column);
  note_new_drafts(Diamonds::after_own_step(slot));
}

void BatchedSteps::take_inner_dequeue(const Agent& agent, Row row, Delivery delivery) {
  if (delivery.position != 0) agent.table->note_deferral();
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

void BatchedSteps::find_ends() {
  if ((survey_.traits() & (kFailed | kOverLimit | kMustNotEnd)) == 0) return;
  for (Row row = 0; row < survey_.row_count(); ++row) {
    if (!can_move_[row]) out_->add_end(row, survey_.traits_in(row));
  }
}

}  // namespace plateau::engine
