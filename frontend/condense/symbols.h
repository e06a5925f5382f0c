// Leaves draws unknown that cannot be narrowed because they are added up, and checks that every
// comparison comes out alike whatever they are. Safe for many threads.
//
// A symbol is a marked int. Its mark names a term, and its value is the term's where all unknowns
// are 0. So the search follows a real run, in which each such draw takes its first alternative.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <set>

#include "frontend/condense/linear_terms.h"
#include "frontend/condense/marks.h"
#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

// The choices that must be made for real.
using SymbolLessons = std::set<Address>;

class Symbols {
 public:
  Symbols(const Code& code, SymbolLessons lessons);

  bool is_given_up(Address choice) const { return given_.contains(choice); }
  // Whether the choice that the machine has come to, among so many numbers, can be left unknown.
  bool admits(const MachineState& state, const Value& width);
  Value draw(MachineState& state, const Value& width);

  // For ints of which one at least is a symbol. `plain` is the result on their values. Nothing if
  // the result is no term, or depends on the unknowns.
  std::optional<Value> compute(Op op, const Value& left, const Value& right, Value plain);
  // The very value of each symbol in it matters.
  void use(const Value& value);

  bool has_missed() const { return has_missed_; }
  bool has_drawn() const { return has_drawn_; }
  // With what this search has shown. No search may be running.
  const SymbolLessons& lessons() const { return learnt_; }

 private:
  Term term_of(const Value& number) const;
  std::optional<Value> value_of(const std::optional<Term>& term);
  bool is_settled(Op op, const Term& difference) const;
  std::int64_t draws_of(const MachineState& state) const;
  void give_up(Address choice);

  Marks marks_;
  LinearTerms terms_;
  const SymbolLessons given_;
  std::mutex mutex_;
  SymbolLessons learnt_;
  std::atomic<bool> has_missed_{false};
  std::atomic<bool> has_drawn_{false};
};

}  // namespace plateau::frontend
