// Interned queues, with cached sends and dequeues.
//
// A queue is a hash-consed list: its head and the index of the rest. Taking the head is one load.
// Each machine numbers its own queues, so that a global state packs into few bits.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "engine/automata/automata.h"
#include "engine/automata/queue_links.h"
#include "engine/automata/queue_rules.h"

namespace plateau::engine {

constexpr QueueIndex kClosedQueue = 1;  // A halted machine's: it stays empty.

struct Queue {
  MessageId head;
  QueueIndex rest;
  std::uint32_t length;
  bool head_is_asserted;  // Its event has an asserted count.
  bool overflows;         // Past an asserted count or size.
  bool is_error;          // It overflows, or violates the watch.
  std::uint8_t link_uses;
};

// The queues of one machine.
class QueueTable {
 public:
  QueueTable(Model& model, const Automaton& owner, QueueAbstraction* abstraction,
             const QueueWatch* watch);

  const Queue& operator[](QueueIndex index) const { return queues_[index]; }
  std::uint32_t size() const { return queues_.size(); }
  bool is_exact() const { return abstraction_ == nullptr; }
  bool watched() const { return watched_; }
  bool has_errors() const { return has_errors_.load(std::memory_order_relaxed); }

  // Whether the search has met a state in which the machine defers the head of its queue.
  bool has_deferrals() const { return has_deferrals_.load(std::memory_order_relaxed); }
  void note_deferral() {
    if (!has_deferrals()) has_deferrals_.store(true, std::memory_order_relaxed);
  }

  Word word(QueueIndex index) const;
  QueueIndex index_of(const Word& word);

  // Whether an assumed count or size rules the send out.
  bool forbids(QueueIndex queue, MessageId message) {
    const auto learn = [&] { return learn_forbidden(queue, message); };
    return forbidden_.shortcut().find(MemoTable::pair(queue, message), learn) != 0;
  }

  QueueIndex after_send(QueueIndex queue, MessageId message);
  // Most of its frequent answers, by MemoTable::pair(queue, message).
  MemoTable::Shortcut known_sends() const { return sends_.shortcut(); }

  // The queues that taking a message can leave. `taken` is the part of the queue from that
  // position on. A single result may be returned in `only`.
  std::span<const QueueIndex> after_dequeue(QueueIndex queue, const Queue& taken,
                                            std::uint32_t position, QueueIndex& only) {
    if (position == 0 && abstraction_ == nullptr) [[likely]] {
      return {&taken.rest, 1};
    }
    only = dequeues_.find(MemoTable::pair(queue, position));
    if (only == MemoTable::kMissing) only = learn_dequeue(queue, position);
    if (abstraction_ == nullptr) return {&only, 1};
    return abstract_results_[only];
  }

  // How many answers the abstraction has given. Not while a search runs.
  std::uint64_t abstract_steps() const;

  // For when the abstraction's answers change. Not while a search runs.
  void forget_operations();
  void free_old_tables();

 private:
  static constexpr QueueIndex kFewQueues = 1 << 14;
  static constexpr std::uint8_t kFewUses = 8;

  // Null for the first queues, which are mostly the busiest.
  QueueLinks* links_of(QueueIndex queue) {
    return queue < kFewQueues ? nullptr : &links_.zeroed_at(queue - kFewQueues);
  }
  QueueIndex cons(MessageId head, QueueIndex rest);
  QueueIndex append(MessageId head, QueueIndex rest);
  QueueIndex find_exact_send(QueueIndex queue, MessageId message);
  QueueIndex store_exact_send(QueueIndex queue, MessageId message, QueueIndex result);
  bool violates_watch(const Word& queue) const;
  std::uint32_t occurrences(EventId event, QueueIndex queue) const;
  std::uint32_t learn_forbidden(QueueIndex queue, MessageId message);
  QueueIndex learn_exact_send(QueueIndex queue, MessageId message);
  std::uint32_t learn_dequeue(QueueIndex queue, std::uint32_t position);

  Model& model_;
  const Automaton& owner_;
  QueueAbstraction* abstraction_;
  const QueueWatch* watch_;
  bool watched_;
  std::uint64_t forgotten_steps_ = 0;
  std::atomic<bool> has_errors_;
  std::atomic<bool> has_deferrals_ = false;
  StableArray<Queue> queues_;
  StableArray<QueueLinks> links_;
  StableArray<std::vector<QueueIndex>> abstract_results_;
  MemoTable indexes_;
  MemoTable sends_;
  MemoTable dequeues_;
  MemoTable forbidden_;
};

// A QueueTable for each machine, made on first use.
class Queues {
 public:
  // With no abstraction, queues are exact.
  Queues(Automata& automata, QueueAbstraction* abstraction, const QueueWatch* watch);

  QueueTable& operator[](Slot slot) {
    QueueTable* table = tables_[slot].load(std::memory_order_acquire);
    return table != nullptr ? *table : make_table(slot);
  }

  // None of these may run beside a search.
  void forget_operations();
  void free_old_tables();
  std::uint64_t size() const;
  std::uint64_t abstract_steps() const;

 private:
  QueueTable& make_table(Slot slot);

  Automata& automata_;
  QueueAbstraction* abstraction_;
  const QueueWatch* watch_;
  std::vector<std::atomic<QueueTable*>> tables_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<QueueTable>> owned_;
};

}  // namespace plateau::engine
