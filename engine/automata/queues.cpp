#include "engine/automata/queues.h"

namespace plateau::engine {

QueueTable::QueueTable(Model& model, const Automaton& owner, QueueAbstraction* abstraction,
                       const QueueWatch* watch)
    : model_(model),
      owner_(owner),
      abstraction_(abstraction),
      watch_(watch),
      watched_(watch != nullptr && watch->watches(owner)),
      has_errors_(violates_watch({})) {
  queues_.append([&](Queue& empty) { empty = {.is_error = has_errors()}; });
  queues_.append([](Queue& closed) { closed = {}; });
}

bool QueueTable::violates_watch(const Word& queue) const {
  return watched_ && abstraction_ == nullptr && watch_->violates(owner_, queue);
}

Word QueueTable::word(QueueIndex index) const {
  Word messages;
  messages.reserve(queues_[index].length + 1);
  for (const Queue* queue = &queues_[index]; queue->length > 0; queue = &queues_[queue->rest]) {
    messages.push_back(queue->head);
  }
  return messages;
}

QueueIndex QueueTable::index_of(const Word& word) {
  QueueIndex index = kEmptyQueue;
  for (auto message = word.rbegin(); message != word.rend(); ++message) {
    index = cons(*message, index);
  }
  return index;
}

std::uint32_t QueueTable::occurrences(EventId event, QueueIndex queue) const {
  std::uint32_t count = 0;
  for (const MessageId message : word(queue)) count += model_.message(message).event == event;
  return count;
}

QueueIndex QueueTable::cons(MessageId head, QueueIndex rest) {
  const auto make = [&] { return append(head, rest); };
  if (QueueLinks* const links = links_of(rest)) {
    const auto is_wanted = [&](QueueIndex longer) { return queues_[longer].head == head; };
    const QueueIndex linked = links->intern_longer(is_wanted, make);
    if (linked != MemoTable::kMissing) return linked;
  }
  return indexes_.intern(MemoTable::pair(rest, head), make);
}

QueueIndex QueueTable::append(MessageId head, QueueIndex rest) {
  const MessageInfo message = model_.message(head);
  const std::optional<CountLimit>& size_limit = owner_.info().queue_limit;
  Queue queue{.head = head, .rest = rest, .length = queues_[rest].length + 1};
  queue.head_is_asserted = message.limit && message.limit->asserted;
  queue.overflows =
      queues_[rest].overflows ||
      (queue.head_is_asserted && occurrences(message.event, rest) >= message.limit->most) ||
      (size_limit && size_limit->asserted && queue.length > size_limit->most);
  queue.is_error = queue.overflows;
  if (watched_ && !queue.is_error) {
    Word messages = word(rest);
    messages.insert(messages.begin(), head);
    queue.is_error = violates_watch(messages);
  }
  if (queue.is_error) has_errors_.store(true, std::memory_order_relaxed);
  return queues_.append([&](Queue& slot) { slot = queue; });
}

std::uint32_t QueueTable::learn_forbidden(QueueIndex queue, MessageId message) {
  return forbidden_.intern(MemoTable::pair(queue, message), [&]() -> std::uint32_t {
    if (queue == kClosedQueue) return 0;
    const MessageInfo info = model_.message(message);
    const std::optional<CountLimit>& size_limit = owner_.info().queue_limit;
    return (info.limit && !info.limit->asserted &&
            occurrences(info.event, queue) >= info.limit->most) ||
           (size_limit && !size_limit->asserted && queues_[queue].length >= size_limit->most);
  });
}

QueueIndex QueueTable::after_send(QueueIndex queue, MessageId message) {
  const std::uint64_t key = MemoTable::pair(queue, message);
  if (const QueueIndex known = sends_.find(key); known != MemoTable::kMissing) return known;
  if (queue == kClosedQueue) return sends_.store(key, kClosedQueue);
  if (abstraction_ != nullptr) {
    return sends_.store(key, index_of(abstraction_->after_send(owner_, word(queue), message)));
  }
  QueueLinks* const links = links_of(queue);
  const QueueIndex linked = links != nullptr ? links->find_send(message) : MemoTable::kMissing;
  if (linked == MemoTable::kMissing) return learn_exact_send(queue, message);
  // The inner loops look in the table first, so a busy queue's sends go there too.
  const std::atomic_ref uses(queues_[queue].link_uses);
  const std::uint8_t count = uses.load(std::memory_order_relaxed);
  if (count >= kFewUses) return sends_.store(key, linked);
  uses.store(static_cast<std::uint8_t>(count + 1), std::memory_order_relaxed);
  return linked;
}

// It may miss one that is being stored.
QueueIndex QueueTable::find_exact_send(QueueIndex queue, MessageId message) {
  if (QueueLinks* const links = links_of(queue)) {
    const QueueIndex linked = links->find_send(message);
    if (linked != MemoTable::kMissing || !links->is_full_of_sends()) return linked;
  }
  return sends_.find(MemoTable::pair(queue, message));
}

QueueIndex QueueTable::store_exact_send(QueueIndex queue, MessageId message, QueueIndex result) {
  QueueLinks* const links = links_of(queue);
  if (links != nullptr && links->store_send(message, result)) return result;
  return sends_.store(MemoTable::pair(queue, message), result);
}

// Sending to a queue is sending to its rest, which is usually cached already.
QueueIndex QueueTable::learn_exact_send(QueueIndex queue, MessageId message) {
  thread_local std::vector<QueueIndex> unknown;
  unknown.clear();
  QueueIndex result = MemoTable::kMissing;
  while (result == MemoTable::kMissing) {
    if (queue == kEmptyQueue) {
      result = sends_.store(MemoTable::pair(queue, message), cons(message, kEmptyQueue));
    } else {
      unknown.push_back(queue);
      queue = queues_[queue].rest;
      result = find_exact_send(queue, message);
    }
  }
  for (auto longer = unknown.rbegin(); longer != unknown.rend(); ++longer) {
    result = store_exact_send(*longer, message, cons(queues_[*longer].head, result));
  }
  return result;
}

std::uint32_t QueueTable::learn_dequeue(QueueIndex queue, std::uint32_t position) {
  const std::uint64_t key = MemoTable::pair(queue, position);
  Word messages = word(queue);
  if (abstraction_ == nullptr) {
    messages.erase(messages.begin() + position);
    return dequeues_.store(key, index_of(messages));
  }
  std::vector<QueueIndex> results;
  for (const Word& result : abstraction_->after_dequeue(owner_, messages, position)) {
    results.push_back(index_of(result));
  }
  return dequeues_.intern(key, [&] {
    return abstract_results_.append([&](std::vector<QueueIndex>& slot) { slot = results; });
  });
}

std::uint64_t QueueTable::abstract_steps() const {
  return is_exact() ? 0 : forgotten_steps_ + sends_.size() + dequeues_.size();
}

void QueueTable::forget_operations() {
  forgotten_steps_ = abstract_steps();
  sends_.clear();
  dequeues_.clear();
}

void QueueTable::free_old_tables() {
  for (MemoTable* table : {&indexes_, &sends_, &dequeues_, &forbidden_}) table->free_old_tables();
}

Queues::Queues(Automata& automata, QueueAbstraction* abstraction, const QueueWatch* watch)
    : automata_(automata), abstraction_(abstraction), watch_(watch), tables_(kMaxMachines) {}

QueueTable& Queues::make_table(Slot slot) {
  const std::lock_guard lock(mutex_);
  if (QueueTable* table = tables_[slot].load(std::memory_order_relaxed)) return *table;
  QueueTable& table = *owned_.emplace_back(
      std::make_unique<QueueTable>(automata_.model(), automata_[slot], abstraction_, watch_));
  tables_[slot].store(&table, std::memory_order_release);
  return table;
}

std::uint64_t Queues::size() const {
  std::uint64_t total = 0;
  for (const auto& table : owned_) total += table->size() - (kClosedQueue + 1);
  return total;
}

std::uint64_t Queues::abstract_steps() const {
  std::uint64_t total = 0;
  for (const auto& table : owned_) total += table->abstract_steps();
  return total;
}

void Queues::free_old_tables() {
  for (const auto& table : owned_) table->free_old_tables();
}

void Queues::forget_operations() {
  for (const auto& table : owned_) table->forget_operations();
}

}  // namespace plateau::engine
