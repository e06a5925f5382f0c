#include "engine/reduction/reduction.h"

#include <algorithm>

namespace plateau::engine {

Reduction::Reduction(Automata& automata, Queues& queues, Reductions wanted)
    : automata_(automata),
      queues_(queues),
      wanted_(wanted),
      mailboxes_(kMaxMachines),
      targets_learnt_(kMaxMachines) {
  constexpr Watchers kLastBit = 0x8000;
  Watchers bit = kAnyBlock;
  for (const Start& start : automata.starts()) {
    const Slot slot = automata.slot_of(start.machine);
    const MachineInfo& info = automata[slot].info();
    keeps_traps_ |= info.has_hot_states;
    if (!info.is_monitor || info.may_assume || info.has_hot_states) continue;
    if (bit != kLastBit) bit = static_cast<Watchers>(bit << 1);
    watchers_.push_back({slot, bit});
    if (wanted.commuting_observations)
      mailboxes_[slot].commutation = std::make_unique<Commutation>(automata, slot, start.local);
  }
}

std::vector<std::string> Reduction::techniques_used() const {
  constexpr std::array kNames{"lone-steps",       "strides",        "persistent-sets",
                              "ignored-messages", "observed-steps", "commuting-observations"};
  std::vector<std::string> names;
  for (std::size_t i = 0; i < used_.size(); ++i) {
    if (used_[i]) names.emplace_back(kNames[i]);
  }
  return names;
}

bool Reduction::has_surprise() const {
  for (const Automaton* sender : automata_.order()) {
    const std::span<const Slot> targets = automata_.targets_of(sender->slot());
    for (const Slot target : targets.subspan(targets_learnt_[sender->slot()])) {
      const Mailbox& mailbox = mailboxes_[target];
      // One that has gone ahead of a monitor may itself be the second machine that it sees.
      const bool has_passed_others =
          mailbox.commutation && !mailbox.senders.empty() && mailbox.relied_on_by != kNobody;
      if (has_passed_others || mailbox.is_surprised_by(sender->slot())) return true;
    }
  }
  return std::ranges::any_of(watchers_, [&](Watcher watcher) {
    const Mailbox& mailbox = mailboxes_[watcher.slot];
    return mailbox.relies_on_commutation() && mailbox.commutation->has_news();
  });
}

bool Reduction::learn_senders(std::uint64_t stored_states) {
  bool surprised = false;
  for (const Automaton* sender : automata_.order()) {
    const std::vector<Slot>& targets = automata_.targets_of(sender->slot());
    for (std::uint32_t& learnt = targets_learnt_[sender->slot()]; learnt < targets.size();
         ++learnt) {
      Mailbox& mailbox = mailboxes_[targets[learnt]];
      mailbox.senders.push_back(sender->slot());
      if (!mailbox.commutation) surprised |= take_in(mailbox, sender->slot(), stored_states);
    }
  }
  for (const Watcher watcher : watchers_)
    surprised |= learn_observations(watcher.slot, stored_states);
  // One costly surprise stands for all, so that each of many monitors does not bring its own.
  const auto is_shared = [&](Watcher watcher) { return mailboxes_[watcher.slot].shared; };
  if (std::ranges::none_of(watchers_, is_shared)) return surprised;
  for (const auto [monitor, bit] : watchers_) {
    Mailbox& mailbox = mailboxes_[monitor];
    surprised |= mailbox.relied_on_by.exchange(kNobody) != kNobody;
    mailbox.commutation.reset();
    distrusted_ |= bit;
  }
  return surprised;
}

// True if the sender is a surprise.
bool Reduction::take_in(Mailbox& mailbox, Slot sender, std::uint64_t stored_states) {
  // Past this size, a target that has surprised once is not trusted again.
  constexpr std::uint64_t kCheapToRepeat = 10'000;
  if (!mailbox.is_surprised_by(sender)) return false;
  mailbox.relied_on_by = kNobody;
  mailbox.shared = stored_states > kCheapToRepeat;
  return true;
}

// True if the monitor has turned out to mind an order, and that is a surprise.
bool Reduction::learn_observations(Slot monitor, std::uint64_t stored_states) {
  Mailbox& mailbox = mailboxes_[monitor];
  if (!mailbox.commutation || mailbox.senders.size() < 2) return false;
  const std::uint64_t work_before = mailbox.commutation->work();
  const bool holds = mailbox.commutation->still_holds(stored_states);
  work_ += mailbox.commutation->work() - work_before;
  if (holds) return false;
  mailbox.commutation.reset();
  return std::ranges::any_of(mailbox.senders,
                             [&](Slot sender) { return take_in(mailbox, sender, stored_states); });
}

bool Reduction::would_surprise(MachineId sender, MachineId target, MessageId message) const {
  for (const Automaton* machine : automata_.order()) {
    if (machine->id() != target) continue;
    const Mailbox& mailbox = mailboxes_[machine->slot()];
    const auto known =
        std::ranges::find(mailbox.senders, sender, [&](Slot slot) { return automata_[slot].id(); });
    if (known == mailbox.senders.end()) return mailbox.relied_on_by != kNobody;
    return mailbox.relies_on_commutation() && !mailbox.commutation->covers(*known, message);
  }
  return false;
}

}  // namespace plateau::engine
