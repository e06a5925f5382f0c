// What the reductions know and learn about a system. docs/reductions.md has the arguments.
// Every choice depends only on what the list abstraction keeps: local states, the first message
// that a machine can take, counted events, and whether a queue is empty.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/automata/automata.h"
#include "engine/automata/queues.h"
#include "engine/reduction/commutation.h"

namespace plateau::engine {

// Beside steps that go alone, which the others build on.
struct Reductions {
  bool strides = true;          // The states between such steps are not stored.
  bool persistent_sets = true;  // A rival sender that has to wait is none; several may go together.
  bool ignored_messages = true;  // A message that will only be ignored is dropped at its send.
  bool observed_steps = true;    // A block that monitors see may go ahead too.
  bool commuting_observations = true;  // Also of others, if the monitors do not mind the order.
};

class Reduction {
 public:
  // What the moves of a Running state need in order to be taken ahead of other machines'.
  enum class Independence : std::uint8_t {
    Unexamined,
    Never,
    Always,
    // Each send must be enabled, and have no rival outside the set. Then these two differ in
    // whether the machine soon pauses, even if sends up the order of machines go ahead too.
    IfSentDown,
    IfHarmless,
  };
  enum class Technique : std::uint8_t {
    LoneSteps,
    Strides,
    PersistentSets,
    IgnoredMessages,
    ObservedSteps,
    CommutingObservations
  };
  // Monitors, by Watcher::bit.
  using Watchers = std::uint16_t;
  struct Watcher {
    Slot slot;
    Watchers bit;  // The last ones share a bit.
  };
  static constexpr Slot kAnybody = kMaxMachines + 1;

  Reduction(Automata& automata, Queues& queues, Reductions wanted);

  const Reductions& wanted() const { return wanted_; }
  void note_use(Technique technique) {
    std::atomic<bool>& used = used_[static_cast<std::size_t>(technique)];
    if (!used.load(std::memory_order_relaxed)) used.store(true, std::memory_order_relaxed);
  }
  std::vector<std::string> techniques_used() const;

  // The length or the whole content of the queue is checked.
  static bool is_inspected(const Automaton& machine, const QueueTable& queues) {
    const std::optional<CountLimit>& limit = machine.info().queue_limit;
    return queues.watched() || (limit && limit->asserted);
  }

  // A step to such a state must not go ahead: a run with a stuck machine is no trap, but an endless
  // block may keep that step from ever being taken.
  bool may_hide_trap(Automaton& machine, LocalIndex local) const {
    return keeps_traps_ && machine.info().may_assume && (machine.traits(local) & kRunning) != 0 &&
           machine.moves(local).empty();
  }

  Independence independence(Automaton& machine, LocalIndex local) {
    std::uint16_t note = machine.note(local).load(std::memory_order_relaxed);
    if (note == 0) note = examine(machine, local);
    return (note & distrusted_) != 0 ? Independence::Never
                                     : static_cast<Independence>(note & kIndependenceBits);
  }
  // Those that may see the block that begins in a state, once its independence has been asked for.
  static Watchers watchers_of(Automaton& machine, LocalIndex local) {
    return machine.note(local).load(std::memory_order_relaxed) & kWatcherBits;
  }
  const std::vector<Watcher>& watchers() const { return watchers_; }
  // Whether the monitor is not known to mind the order of any two machines.
  bool is_indifferent(Slot monitor) const { return mailboxes_[monitor].commutation != nullptr; }

  // The machines that are known to send to the target, or null if that is not to be relied on.
  // A monitor's senders are the machines that it sees.
  const std::vector<Slot>* senders_of(Slot target) const {
    return mailboxes_[target].shared ? nullptr : &mailboxes_[target].senders;
  }

  // Notes that steps were left out because the target was thought to have no further senders,
  // apart from this one, or to be indifferent to them.
  void rely_on(Slot sender, Slot target) {
    std::atomic<Slot>& relied_on_by = mailboxes_[target].relied_on_by;
    Slot seen = relied_on_by.load(std::memory_order_relaxed);
    if (seen == kNobody && relied_on_by.compare_exchange_strong(seen, sender)) return;
    if (seen != sender && seen != kAnybody) relied_on_by = kAnybody;
  }

  // Takes in the senders seen since the last call; not while a search runs. If it returns true, a
  // choice rested on there being none, and every stored state must be expanded again.
  bool learn_senders(std::uint64_t stored_states);
  // Whether it might return true now.
  bool has_surprise() const;
  // Whether learning of such a send, or observation, might have that effect.
  bool would_surprise(MachineId sender, MachineId target, MessageId message) const;

  // What learning has cost.
  std::uint64_t work() const { return work_; }

 private:
  static constexpr Slot kNobody = kMaxMachines;
  // Of Automaton::note(). Every block has the bit kAnyBlock, whoever sees it.
  static constexpr std::uint16_t kIndependenceBits = 0x7;
  static constexpr std::uint16_t kWatcherBits = 0xfff8;
  static constexpr Watchers kAnyBlock = 0x8;

  // Which steps a look-ahead takes to go ahead.
  enum class Ahead : std::uint8_t { SentDown, Unobserved, All };

  struct Mailbox {
    bool is_surprised_by(Slot sender) const {
      return relied_on_by != kNobody && relied_on_by != sender;
    }
    bool relies_on_commutation() const {
      return commutation && senders.size() > 1 && relied_on_by != kNobody;
    }

    std::vector<Slot> senders;
    bool shared = false;
    std::atomic<Slot> relied_on_by{kNobody};
    std::unique_ptr<Commutation> commutation;  // For a monitor, while it is indifferent.
  };

  std::uint16_t examine(Automaton& machine, LocalIndex local);
  bool may_go_ahead(Automaton& machine, LocalIndex local, Ahead ahead);
  bool must_pause(Automaton& machine, LocalIndex local, Ahead ahead, int& allowance);
  bool ends_block(Automaton& machine, LocalIndex local, Watchers& seen_by, int& allowance);
  static bool take_in(Mailbox& mailbox, Slot sender, std::uint64_t stored_states);
  bool learn_observations(Slot monitor, std::uint64_t stored_states);

  Automata& automata_;
  Queues& queues_;
  Reductions wanted_;
  std::array<std::atomic<bool>, 6> used_{};
  std::vector<Mailbox> mailboxes_;
  std::vector<std::uint32_t> targets_learnt_;  // By sender.
  std::vector<Watcher> watchers_;              // Those that a block may go ahead of.
  Watchers distrusted_ = 0;
  bool keeps_traps_ = false;
  std::uint64_t work_ = 0;
};

}  // namespace plateau::engine
