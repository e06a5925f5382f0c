#include "engine/reduction/strides.h"

#include <algorithm>
#include <utility>

namespace plateau::engine {
namespace {

// Only a long loop of announcements gets so far.
constexpr std::size_t kLongestStride = 500;
constexpr std::size_t kMostForks = 64;

}  // namespace

void Strides::use(const System& system, const StateCodec& codec, Rules rules, Expansion& out) {
  codec_ = &codec;
  reduction_ = system.reduction;
  rules_ = rules;
  out_ = &out;
  situation_.use(system, codec);
}

Row Strides::expand(std::span<const Key> states) {
  states = states.first(std::min(states.size(), kMaxRows));
  out_->clear();
  out_->drafts.start(*codec_, situation_.unpack(states));
  Row row = 0;
  for (; row < states.size() && out_->drafts.count() < kMostDrafts; ++row) {
    situation_.look_ahead(row, states.size());
    expand_state(row);
  }
  return row;
}

void Strides::expand_state(Row row) {
  const unsigned traits = situation_.load(row);
  drafts_before_ = out_->drafts.count();
  trail_.clear();
  if ((traits & (kFailed | kOverLimit)) != 0) return out_->add_end(row, traits);
  if ((traits & kMidBlock) != 0) {
    for (Party& party : situation_.parties()) {
      if (party.is(kMidBlock)) take_moves(party, row, false);
    }
  } else if (!take_lone_dequeue() && !take_persistent_set(row) && !take_all_steps(row)) {
    out_->add_end(row, traits);
  }
}

// A dequeue commutes with every other step, but could take away the evidence of an error.
bool Strides::goes_alone(const Party& party, const Delivery& delivery) const {
  return delivery.next != kRefused && !delivery.taken->head_is_asserted && !party.is_inspected &&
         !reduction_->may_hide_trap(*party.machine, delivery.next);
}

bool Strides::take_lone_dequeue() {
  for (Party& party : situation_.parties()) {
    if (party.cell.queue == kEmptyQueue || !party.is(kWaiting)) continue;
    const Delivery delivery = party.first_accepted();
    if (!goes_alone(party, delivery)) continue;
    reduction_->note_use(Reduction::Technique::LoneSteps);
    take_dequeue(party, delivery, 0);
    return true;
  }
  return false;
}

// Steps that need nothing go first, since they create the machines that could be rivals. Then the
// last machine goes first: it frees the way for those that send to it.
bool Strides::take_persistent_set(Row row) {
  const std::span<Party> parties = situation_.parties();
  std::size_t running = 0;
  bool others_move = false;
  for (const Party& party : parties) {
    running += party.is(kRunning) ? 1 : 0;
    others_move |=
        party.is(kWakesByItself) || (party.is_inspected && party.cell.queue != kEmptyQueue);
  }
  // A set with every machine that can move gains nothing.
  std::size_t most_movers = others_move || running == 0 ? running : running - 1;
  Parties outsiders = 0;
  bool found = false;
  const auto try_seed = [&](Party& party) {
    const PersistentSet::Outcome outcome =
        candidate_.grow(situation_, *reduction_, party, most_movers, rules_.bound);
    out_->blocked[row] |= outcome == PersistentSet::Outcome::NeedsRoom;
    if (outcome != PersistentSet::Outcome::Found) return false;
    most_movers = candidate_.movers().size() - 1;
    std::swap(best_, candidate_);
    return found = true;
  };
  senders_.clear();
  for (Party& party : parties) {
    if (most_movers == 0 || !party.is(kRunning)) continue;
    const Reduction::Independence independence =
        reduction_->independence(*party.machine, party.cell.local);
    if (independence == Reduction::Independence::Always && try_seed(party)) break;
    if (independence > Reduction::Independence::Always) {
      senders_.push_back(&party);
    } else {
      outsiders |= party.self & situation_.running_senders();
    }
  }
  for (auto seed = senders_.rbegin(); seed != senders_.rend() && most_movers > 0; ++seed) {
    Party& party = **seed;
    if (PersistentSet::is_hopeless(situation_, party, party.moves().front(), outsiders) ||
        !try_seed(party))
      outsiders |= party.self;
  }
  if (!found) return false;
  best_.commit();
  for (Party* mover : best_.movers()) take_moves(*mover, row, false);
  return true;
}

// False if nobody can move. One that is held up by the bound or by an assumption counts as able to.
bool Strides::take_all_steps(Row row) {
  const bool only_unblocked = rules_.scope == Scope::UnblockedSends;
  bool can_move = false;
  for (Party& party : situation_.parties()) {
    if (has_enough()) break;
    const Delivery delivery = party.is(kWaiting) ? party.first_accepted() : Delivery{};
    if (delivery.next != kRefused) {
      can_move = true;
      if (!only_unblocked) take_dequeue(party, delivery, 0);
    } else if (party.is(kRunning) || party.has_null_step()) {
      can_move = true;
      take_moves(party, row, only_unblocked);
    }
  }
  return can_move;
}

void Strides::take_moves(Party& party, Row row, bool only_unblocked) {
  for (const Move& move : party.moves()) {
    if (has_enough()) return;
    if (move.kind == StepKind::Send) {
      const Party& target = situation_.at(move.target);
      if (target.forbids(move)) continue;
      const bool needs_room = target.cell.queue != kClosedQueue && !target.only_ignores(move);
      const std::uint32_t length = target.content().length;
      const bool is_full = needs_room && length >= rules_.bound;
      out_->blocked[row] |= is_full;
      if (is_full || (only_unblocked && length + 1 < rules_.bound)) continue;
    } else if (only_unblocked) {
      continue;
    }
    forks_.clear();
    const Taken taken = take(party, move);
    if (taken == Taken::AndFailed || move.kind == StepKind::Create) {
      finish();
    } else if (taken == Taken::Yes) {
      go_on(0);
    }
    forget_since(0, 0);
  }
}

// Follows each outcome to the end of its stride.
void Strides::take_dequeue(Party& party, const Delivery& delivery, std::size_t next_change) {
  const std::size_t changes = situation_.change_count();
  const std::size_t steps = trail_.size();
  if (steps == 0) forks_.clear();
  QueueIndex only = 0;
  for (const QueueIndex rest :
       party.table->after_dequeue(party.cell.queue, *delivery.taken, delivery.position, only)) {
    if (dequeue(party, delivery, rest)) {
      go_on(next_change);
    } else {
      finish();
    }
    forget_since(changes, steps);
  }
}

Strides::Taken Strides::take(Party& party, const Move& move) {
  bool goes_well = true;
  if (move.audience != kNoAudience) {
    const std::vector<Slot>& audience = party.machine->audience(move);
    const auto refuses = [&](Slot slot) {
      return situation_.at(slot).after_receive(move.message) == kRefused;
    };
    if (std::any_of(audience.begin(), audience.end(), refuses)) return Taken::No;
    for (const Slot slot : audience) {
      Party& monitor = situation_.at(slot);
      goes_well &= situation_.set(monitor, {monitor.after_receive(move.message), kEmptyQueue});
    }
  }
  Label& step = trail_.emplace_back(Label{party.machine, party.cell.local, &move});
  if (move.kind == StepKind::Send) {
    Party& target = situation_.at(move.target);
    step.is_dropped = target.only_ignores(move);
    if (step.is_dropped) {
      reduction_->note_use(Reduction::Technique::IgnoredMessages);
    } else {
      goes_well &= situation_.set(target, {target.cell.local, target.after_send(move.message)});
    }
  }
  goes_well &= situation_.set(
      party, {move.next, move.kind == StepKind::Halt ? kClosedQueue : party.cell.queue});
  return goes_well ? Taken::Yes : Taken::AndFailed;
}

bool Strides::dequeue(Party& party, const Delivery& delivery, QueueIndex rest) {
  trail_.push_back(
      {party.machine, party.cell.local, nullptr, false, party.cell.queue, delivery.position, rest});
  return situation_.set(party, {delivery.next, rest});
}

// Only a machine that the stride has changed can have gained a step, so the changes are the agenda.
void Strides::go_on(std::size_t next_change) {
  while (reduction_->wanted().strides && trail_.size() < kLongestStride) {
    // A step changes its own machine last.
    Party& last = situation_.changed(situation_.change_count() - 1);
    if (last.is(kMidBlock)) {
      if (last.moves().size() != 1 || take(last, last.moves().front()) != Taken::Yes) break;
      continue;
    }
    if (next_change == situation_.change_count()) break;
    Party& party = situation_.changed(next_change++);
    if (party.is(kRunning)) {
      if (take_only_move(party) == Taken::AndFailed) break;
      continue;
    }
    const Delivery delivery = party.is(kWaiting) ? party.first_accepted() : Delivery{};
    if (!goes_alone(party, delivery)) continue;
    QueueIndex only = 0;
    const std::span<const QueueIndex> rests =
        party.table->after_dequeue(party.cell.queue, *delivery.taken, delivery.position, only);
    if (rests.size() == 1) {
      if (!dequeue(party, delivery, rests.front())) break;
    } else if (rules_.strides_fork && forks_.size() < kMostForks) {
      if (is_new_fork()) take_dequeue(party, delivery, next_change);
      return;
    }
  }
  finish();
}

// A send must find its queue empty, so that a stride is the same under every bound and abstraction.
Strides::Taken Strides::take_only_move(Party& party) {
  const std::span<const Move> moves = party.moves();
  if (moves.size() != 1 || moves.front().kind == StepKind::Create ||
      PersistentSet::is_hopeless(situation_, party, moves.front(), situation_.running_senders()))
    return Taken::No;
  if (in_stride_.grow(situation_, *reduction_, party, 1, std::min(rules_.bound, 1U)) !=
      PersistentSet::Outcome::Found)
    return Taken::No;
  in_stride_.commit();
  return take(party, moves.front());
}

bool Strides::is_new_fork() {
  std::vector<Cell> cells;
  for (const Party& party : situation_.parties()) cells.push_back(party.cell);
  if (std::find(forks_.begin(), forks_.end(), cells) != forks_.end()) return false;
  forks_.push_back(std::move(cells));
  return true;
}

void Strides::finish() {
  const std::uint32_t draft = situation_.draft(out_->drafts);
  if (const Move* last = trail_.back().move; last != nullptr && last->kind == StepKind::Create) {
    out_->drafts.also_set(draft, codec_->place(last->target).local, last->started);
  }
  if (trail_.size() > 1) reduction_->note_use(Reduction::Technique::Strides);
  out_->unstored_steps += trail_.size() - 1;
  if (!rules_.labelled) return;
  out_->labels.insert(out_->labels.end(), trail_.begin(), trail_.end());
  out_->label_ends.push_back(out_->labels.size());
}

void Strides::forget_since(std::size_t changes, std::size_t steps) {
  situation_.undo_to(changes);
  trail_.erase(trail_.begin() + static_cast<std::ptrdiff_t>(steps), trail_.end());
}

}  // namespace plateau::engine
