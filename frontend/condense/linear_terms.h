// Sums of unknown draws, and their exact bounds. Safe for many threads.
//
// An unknown lies between 0 and a term over earlier unknowns, which is never negative. So a term is
// greatest where its last unknown is at one of its ends, and putting that end in its place, again
// and again, gives the exact bound with no solver.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <mutex>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "frontend/bytecode/instruction.h"
#include "support/containers/stable_array.h"

namespace plateau::frontend {

using TermId = std::uint32_t;
using UnknownId = std::uint32_t;

struct Term {
  // Each factor is not 0. Ascending by unknown.
  using Factors = std::vector<std::pair<UnknownId, std::int64_t>>;

  std::int64_t constant = 0;
  Factors factors;
};

// left + times * right. Nothing if a number gets so large that a run's value could wrap around.
std::optional<Term> add_multiple(const Term& left, std::int64_t times, const Term& right);

struct Unknown {
  Address choice = 0;
  std::uint32_t machine = 0;
  std::int64_t ordinal = 0;  // Among that machine's, so that no run has one unknown twice.
  TermId most = 0;
};

class LinearTerms {
 public:
  TermId intern(const Term& term);
  UnknownId intern(const Unknown& unknown);
  const Term& term(TermId id) const { return terms_[id]; }
  const Unknown& unknown(UnknownId id) const { return unknowns_[id]; }

  // Whether it is at most the limit, whatever the unknowns are. False if it grows too large to
  // tell.
  bool is_at_most(Term term, std::int64_t limit) const;
  bool is_at_least(const Term& term, std::int64_t limit) const;

 private:
  StableArray<Term> terms_;
  StableArray<Unknown> unknowns_;
  std::mutex mutex_;
  absl::flat_hash_map<std::pair<std::int64_t, Term::Factors>, TermId> term_ids_;
  absl::flat_hash_map<std::tuple<Address, std::uint32_t, std::int64_t, TermId>, UnknownId>
      unknown_ids_;
};

}  // namespace plateau::frontend
