// Inferred invariants: "in this queue, message a is never followed by message b". With a = b that
// is "there is at most one a".
//
// Such a fact needs no separate proof. Only a send can put b behind a, α keeps whether a is there,
// and so the abstract states show every pair that can ever arise. See docs/soundness.md.
#pragma once

#include <atomic>
#include <compare>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "engine/steps/system.h"

namespace plateau::abstraction {

// The two kinds of fact in QuTL.
std::string at_most(const std::string& message, std::size_t count);
std::string never_followed(const std::string& first, const std::string& second);

class OrderFacts {
 public:
  // False, and remembered as a fact in use, if the pair has not been seen. Thread-safe.
  bool may_follow(engine::Slot owner, engine::MessageId first, engine::MessageId second);

  // Sees the pairs of every queue that an exact search has made.
  void observe(const engine::System& concrete);

  // Puts by the pairs that a send makes. Thread-safe; they count as seen after admit_sent().
  void note_send(engine::Slot owner, const engine::Word& queue, engine::MessageId message);
  // Returns true if that refutes a fact in use.
  bool admit_sent();

  // Whether it would return true.
  bool sent_refutes_use() const;
  void forget_uses() {
    used_.clear();
    sent_.clear();
  }
  // The facts in use, as formulas about messages.
  std::vector<std::string> describe_uses(engine::Automata& automata) const;

 private:
  struct Pair {
    engine::Slot owner;
    engine::MessageId first;
    engine::MessageId second;

    auto operator<=>(const Pair&) const = default;
  };

  // Takes a lock only for a pair that is new to it.
  class PairSet {
   public:
    void insert(const Pair& pair);
    // These must not run beside an insertion.
    const std::set<Pair>& pairs() const { return pairs_; }
    void clear();

   private:
    std::atomic<std::uint32_t> head_count_ = 0;
    engine::MemoTable heads_;    // Numbers the owner and first message.
    engine::MemoTable members_;  // By that number and the second message.
    std::mutex mutex_;
    std::set<Pair> pairs_;
  };

  struct Seen {
    engine::MemoTable pairs;
    engine::QueueIndex queues_observed = 0;
  };

  bool is_seen(const Pair& pair) const;
  Seen& seen_in(engine::Slot owner);

  std::vector<std::unique_ptr<Seen>> seen_;  // By slot.
  PairSet used_;
  PairSet sent_;
};

}  // namespace plateau::abstraction
