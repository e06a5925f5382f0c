// How an Automaton learns what a message does.
//
// Where local states are many, most get one message and get it seldom. That reaction is kept with
// the state, in a fifth of the room, until it has been used a few times.
#include <array>

#include "engine/automata/automata.h"
#include "engine/automata/few_keys.h"

namespace plateau::engine {
namespace {

constexpr std::uint8_t kFewReactionUses = 7;

bool is_for_message(std::uint64_t first_reaction, MessageId message) {
  return first_reaction >> 32 == MemoTable::pair(message, 0) >> 32;
}

}  // namespace

LocalIndex Automaton::known_reaction(Arrival arrival) const {
  const std::uint64_t first = locals_[arrival.from].first_reaction.load(std::memory_order_acquire);
  if (is_for_message(first, arrival.message)) return static_cast<LocalIndex>(first);
  if (arrival.from >= kFewLocals && first == 0) return MemoTable::kMissing;
  return reactions_.find(MemoTable::pair(arrival.from, arrival.message));
}

LocalIndex Automaton::receive(LocalIndex from, MessageId message) {
  const std::uint64_t first = locals_[from].first_reaction.load(std::memory_order_acquire);
  if (is_for_message(first, message)) {
    return reuse_first_reaction(from, message, static_cast<LocalIndex>(first));
  }
  const Arrival arrival{from, message};
  LocalIndex answer = known_reaction(arrival);
  if (answer == MemoTable::kMissing) learn_reactions({&arrival, 1}, &answer);
  return answer;
}

LocalIndex Automaton::reuse_first_reaction(LocalIndex from, MessageId message, LocalIndex answer) {
  std::atomic<std::uint8_t>& uses = locals_[from].first_reaction_uses;
  if (const std::uint8_t count = uses.load(std::memory_order_relaxed); count < kFewReactionUses) {
    uses.store(static_cast<std::uint8_t>(count + 1), std::memory_order_relaxed);
    return answer;
  }
  return reactions_.intern(MemoTable::pair(from, message), [&] {
    first_reactions_.fetch_sub(1, std::memory_order_relaxed);
    return answer;
  });
}

// Of threads that race for one answer only the winner is charged, so that the total repeats.
void Automaton::learn_reactions(std::span<const Arrival> arrivals, LocalIndex* answers) {
  thread_local std::vector<Receipt> receipts;
  receipts.clear();
  for (const Arrival arrival : arrivals) receipts.push_back({id_of(arrival.from), arrival.message});
  owner_.model().receive_all(receipts);

  std::array<LocalId, kMostAtOnce> ids;
  std::size_t accepted = 0;
  for (const Receipt& receipt : receipts) {
    if (receipt.next) ids[accepted++] = *receipt.next;
  }
  std::array<LocalIndex, kMostAtOnce> indexes;
  index_all({ids.data(), accepted}, indexes.data());

  std::uint64_t effort = 0;
  std::uint64_t firsts = 0;
  for (std::size_t i = 0, taken = 0; i < arrivals.size(); ++i) {
    const auto [from, message] = arrivals[i];
    answers[i] = receipts[i].next ? indexes[taken++] : kRefused;
    std::atomic<std::uint64_t>& place = locals_[from].first_reaction;
    std::uint64_t first = place.load(std::memory_order_relaxed);
    if (from >= kFewLocals && first == 0 &&
        place.compare_exchange_strong(first, MemoTable::pair(message, answers[i]))) {
      effort += receipts[i].effort;
      ++firsts;
    } else if (!is_for_message(first, message)) {
      reactions_.intern(MemoTable::pair(from, message), [&] {
        effort += receipts[i].effort;
        return answers[i];
      });
    }
  }
  if (firsts != 0) first_reactions_.fetch_add(firsts, std::memory_order_relaxed);
  owner_.effort_.fetch_add(effort, std::memory_order_relaxed);
}

void Automaton::prepare_reactions(std::span<const Arrival> arrivals) {
  for (const Arrival arrival : arrivals) prefetch(arrival.from);
  for (std::size_t next = 0; next < arrivals.size();) {
    std::array<Arrival, kMostAtOnce> unknown;
    std::size_t count = 0;
    for (FewKeys seen; next < arrivals.size() && count < kMostAtOnce; ++next) {
      const Arrival arrival = arrivals[next];
      if (known_reaction(arrival) == MemoTable::kMissing &&
          seen.insert(MemoTable::pair(arrival.from, arrival.message))) {
        unknown[count++] = arrival;
      }
    }
    std::array<LocalIndex, kMostAtOnce> answers;
    if (count != 0) learn_reactions({unknown.data(), count}, answers.data());
  }
}

}  // namespace plateau::engine
