// Partial-order reduction: when the steps of one machine may be the only ones taken from a state.
// docs/soundness.md has the arguments. Every choice here depends only on local states and on the
// first message that a machine can take, which the list abstraction keeps.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

#include "engine/automata/automata.h"
#include "engine/automata/queues.h"

namespace plateau::engine {

class Reduction {
 public:
  // What the moves of a Running state need in order to go alone.
  enum class Independence : std::uint8_t {
    Unexamined,
    Never,
    Always,
    IfSoleSender,  // Each send must be enabled, and no one else may still send to its target.
  };

  Reduction(Automata& automata, Queues& queues);

  // A dequeue commutes with every other step, but could take away the evidence of an error.
  static bool dequeue_goes_alone(const Automaton& machine, const QueueTable& queues,
                                 const Queue& taken) {
    return !taken.head_is_asserted && !is_inspected(machine, queues);
  }

  Independence independence(Automaton& machine, LocalIndex local) {
    const auto known = Independence{machine.note(local).load(std::memory_order_relaxed)};
    return known != Independence::Unexamined ? known : examine(machine, local);
  }

  // Whether `is_excused` holds of every machine that is known to send to the target.
  template <class Predicate>
  bool has_no_senders_but(Slot target, Predicate&& is_excused) const {
    const Mailbox& mailbox = mailboxes_[target];
    return !mailbox.shared &&
           std::all_of(mailbox.senders.begin(), mailbox.senders.end(), is_excused);
  }

  // Notes that steps were left out because the target was thought to have no other senders.
  void rely_on(Slot sender, Slot target) {
    std::atomic<Slot>& relied_on_by = mailboxes_[target].relied_on_by;
    Slot seen = relied_on_by.load(std::memory_order_relaxed);
    if (seen == kNobody && relied_on_by.compare_exchange_strong(seen, sender)) return;
    if (seen != sender && seen != kSeveral) relied_on_by = kSeveral;
  }

  // Takes in the senders seen since the last call; not while a search runs. If it returns true, a
  // choice rested on there being none, and every stored state must be expanded again.
  bool learn_senders(std::uint64_t stored_states);

  // Whether learning of such a send would have that effect.
  bool would_surprise(MachineId sender, MachineId target) const;

 private:
  static constexpr Slot kNobody = kMaxMachines;
  static constexpr Slot kSeveral = kMaxMachines + 1;

  struct Mailbox {
    std::vector<Slot> senders;
    bool shared = false;  // Sends to it never go alone.
    std::atomic<Slot> relied_on_by{kNobody};
  };

  // The length or the whole content of the queue is checked.
  static bool is_inspected(const Automaton& machine, const QueueTable& queues) {
    const std::optional<CountLimit>& limit = machine.info().queue_limit;
    return queues.watched() || (limit && limit->asserted);
  }

  Independence examine(Automaton& machine, LocalIndex local);
  Independence independence_of_moves(Automaton& machine, LocalIndex local);
  bool send_may_go_alone(const Automaton& sender, const Move& send);
  bool must_pause(Automaton& machine, LocalIndex local, int& allowance);

  Automata& automata_;
  Queues& queues_;
  std::vector<Mailbox> mailboxes_;
  std::vector<std::uint32_t> targets_learnt_;  // By sender.
};

}  // namespace plateau::engine
