#include "abstraction/domain/order_facts.h"

#include <algorithm>

#include "engine/concurrent/parallel.h"

namespace plateau::abstraction {

using engine::MemoTable;
using engine::MessageId;
using engine::Slot;

std::string at_most(const std::string& message, std::size_t count) {
  return "#" + message + " <= " + std::to_string(count);
}

std::string never_followed(const std::string& first, const std::string& second) {
  return "G(" + first + " => G !" + second + ")";
}

void OrderFacts::PairSet::insert(const Pair& pair) {
  const std::uint32_t head =
      heads_.intern(MemoTable::pair(pair.owner, pair.first), [&] { return head_count_++; });
  members_.intern(MemoTable::pair(head, pair.second), [&] {
    const std::lock_guard lock(mutex_);
    pairs_.insert(pair);
    return 0U;
  });
}

void OrderFacts::PairSet::clear() {
  members_.clear();
  pairs_.clear();
}

bool OrderFacts::is_seen(const Pair& pair) const {
  return pair.owner < seen_.size() && seen_[pair.owner] != nullptr &&
         seen_[pair.owner]->pairs.find(MemoTable::pair(pair.first, pair.second)) !=
             MemoTable::kMissing;
}

OrderFacts::Seen& OrderFacts::seen_in(Slot owner) {
  if (owner >= seen_.size()) seen_.resize(owner + 1);
  if (seen_[owner] == nullptr) seen_[owner] = std::make_unique<Seen>();
  return *seen_[owner];
}

bool OrderFacts::may_follow(Slot owner, MessageId first, MessageId second) {
  const Pair pair{owner, first, second};
  if (is_seen(pair)) return true;
  used_.insert(pair);
  return false;
}

// The rest of a queue is in the table too, so each queue need only pair its head.
void OrderFacts::observe(const engine::System& concrete) {
  for (const engine::Automaton* machine : concrete.automata.order()) {
    const engine::QueueTable& queues = concrete.queues[machine->slot()];
    Seen& seen = seen_in(machine->slot());
    engine::parallel_for_ids(seen.queues_observed, queues.size(), [&](engine::QueueIndex index) {
      const engine::Queue& queue = queues[index];
      if (queue.length < 2) return;
      for (const MessageId later : queues.word(queue.rest)) {
        seen.pairs.store(MemoTable::pair(queue.head, later), 0);
      }
    });
    seen.queues_observed = queues.size();
  }
}

void OrderFacts::note_send(Slot owner, const engine::Word& queue, MessageId message) {
  for (const MessageId earlier : queue) {
    const Pair pair{owner, earlier, message};
    if (!is_seen(pair)) sent_.insert(pair);
  }
}

bool OrderFacts::sent_refutes_use() const {
  return std::any_of(sent_.pairs().begin(), sent_.pairs().end(),
                     [&](const Pair& pair) { return used_.pairs().contains(pair); });
}

bool OrderFacts::admit_sent() {
  const bool refuted = sent_refutes_use();
  for (const Pair& pair : sent_.pairs()) {
    seen_in(pair.owner).pairs.store(MemoTable::pair(pair.first, pair.second), 0);
  }
  sent_.clear();
  return refuted;
}

std::vector<std::string> OrderFacts::describe_uses(engine::Automata& automata) const {
  std::set<std::string> texts;
  for (const Pair& pair : used_.pairs()) {
    const std::string first = automata.model().describe_message(pair.first);
    const std::string second = automata.model().describe_message(pair.second);
    texts.insert(automata[pair.owner].info().name + ": " +
                 (pair.first == pair.second ? at_most(first, 1) : never_followed(first, second)));
  }
  return {texts.begin(), texts.end()};
}

}  // namespace plateau::abstraction
