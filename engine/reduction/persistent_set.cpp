#include "engine/reduction/persistent_set.h"

namespace plateau::engine {
namespace {

// Past this, a creation waits its turn, so that a machine that creates without end starves nobody.
constexpr std::size_t kManyMachines = 64;

}  // namespace

PersistentSet::Outcome PersistentSet::grow(Situation& situation, Reduction& reduction, Party& seed,
                                           std::size_t most_movers, std::uint32_t room) {
  situation_ = &situation;
  reduction_ = &reduction;
  room_ = room;
  needs_room_ = has_block_ = commutes_ = false;
  members_.clear();
  members_.push_back(&seed);
  movers_.clear();
  reliances_.clear();
  seed.stamp = stamp_ = situation.new_stamp();
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows on the way.
  for (std::size_t i = 0; i < members_.size(); ++i) {
    Party& member = *members_[i];
    if (member.is(kRunning)) {
      if (movers_.size() == most_movers || !admit_running(member)) return Outcome::None;
      movers_.push_back(&member);
    } else if (!member.is(kWaiting) || member.first_accepted().next != kRefused ||
               member.has_null_step() || !add_senders(member, Reduction::kAnybody)) {
      return Outcome::None;  // It could move without a message from within the set.
    }
  }
  return needs_room_ ? Outcome::NeedsRoom : Outcome::Found;
}

bool PersistentSet::admit_running(Party& member) {
  const Reduction::Independence independence =
      reduction_->independence(*member.machine, member.cell.local);
  if (independence == Reduction::Independence::Never) return false;
  const bool may_be_crowded = situation_->parties().size() > kManyMachines;
  if (independence == Reduction::Independence::Always && !may_be_crowded) return true;
  for (const Move& move : member.moves()) {
    if (move.kind == StepKind::Send && !admit_send(member, move, independence)) return false;
    if (move.kind == StepKind::Create && may_be_crowded &&
        situation_->machines_created() > kManyMachines)
      return false;
  }
  const Reduction::Watchers watchers = Reduction::watchers_of(*member.machine, member.cell.local);
  return watchers == 0 || admit_block(member, watchers);
}

// A monitor that minds the order of machines is like a queue that they all send to.
bool PersistentSet::admit_block(const Party& member, Reduction::Watchers watchers) {
  has_block_ = true;
  for (const auto [monitor, bit] : reduction_->watchers()) {
    if ((watchers & bit) == 0) continue;
    if (reduction_->is_indifferent(monitor)) {
      reliances_.emplace_back(member.machine->slot(), monitor);
      commutes_ |= reduction_->senders_of(monitor)->size() > 1;
    } else if (!add_senders(situation_->at(monitor), member.machine->slot())) {
      return false;
    }
  }
  return true;
}

// So that no cycle of messages can starve the others, a send must go down the order of machines, or
// else lead to no further one.
bool PersistentSet::admit_send(const Party& sender, const Move& send,
                               Reduction::Independence independence) {
  const Party& target = situation_->at(send.target);
  const bool vanishes = target.cell.queue == kClosedQueue || target.only_ignores(send);
  const bool is_harmless =
      independence == Reduction::Independence::IfHarmless && (vanishes || !target.is(kMaySend));
  if (&target <= &sender && !is_harmless) return false;
  if (vanishes) return true;
  if (target.minds_order || target.forbids(send)) return false;
  needs_room_ |= target.content().length >= room_;
  return add_senders(target, sender.machine->slot());
}

bool PersistentSet::add_senders(const Party& target, Slot known) {
  const std::pair reliance(known, target.machine->slot());
  if (!reliances_.empty() && reliances_.back() == reliance) return true;
  const std::vector<Slot>* senders = reduction_->senders_of(reliance.second);
  if (senders == nullptr) return false;
  reliances_.push_back(reliance);
  // One that will never send again may still announce.
  const unsigned may_reach = target.machine->info().is_monitor ? ~0U : kMaySend;
  for (const Slot slot : *senders) {
    Party& sender = situation_->at(slot);
    if (sender.stamp == stamp_ || !sender.is(may_reach)) continue;
    if (!reduction_->wanted().persistent_sets) return false;
    sender.stamp = stamp_;
    members_.push_back(&sender);
  }
  return true;
}

void PersistentSet::commit() const {
  for (const auto& [sender, target] : reliances_) reduction_->rely_on(sender, target);
  reduction_->note_use(members_.size() > 1 ? Reduction::Technique::PersistentSets
                                           : Reduction::Technique::LoneSteps);
  if (has_block_) reduction_->note_use(Reduction::Technique::ObservedSteps);
  if (commutes_) reduction_->note_use(Reduction::Technique::CommutingObservations);
}

}  // namespace plateau::engine
