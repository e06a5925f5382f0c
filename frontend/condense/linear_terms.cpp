#include "frontend/condense/linear_terms.h"

namespace plateau::frontend {
namespace {

// An unknown is below 2^14, and a run has fewer than 2^24 of them.
constexpr std::int64_t kGreatestFactor = std::int64_t{1} << 20;
constexpr std::int64_t kGreatestConstant = std::int64_t{1} << 40;

bool is_within(std::int64_t number, std::int64_t limit) {
  return -limit <= number && number <= limit;
}

}  // namespace

std::optional<Term> add_multiple(const Term& left, std::int64_t times, const Term& right) {
  if (!is_within(times, kGreatestFactor) || !is_within(left.constant, kGreatestConstant) ||
      !is_within(right.constant, kGreatestConstant))
    return std::nullopt;
  Term sum{left.constant + times * right.constant};
  sum.factors.reserve(left.factors.size() + right.factors.size());
  auto next = left.factors.begin();
  for (const auto& [unknown, factor] : right.factors) {
    while (next != left.factors.end() && next->first < unknown) sum.factors.push_back(*next++);
    std::int64_t total = times * factor;
    if (next != left.factors.end() && next->first == unknown) total += next++->second;
    if (!is_within(total, kGreatestFactor)) return std::nullopt;
    if (total != 0) sum.factors.emplace_back(unknown, total);
  }
  sum.factors.insert(sum.factors.end(), next, left.factors.end());
  if (!is_within(sum.constant, kGreatestConstant)) return std::nullopt;
  return sum;
}

TermId LinearTerms::intern(const Term& term) {
  const std::scoped_lock lock(mutex_);
  std::pair key(term.constant, term.factors);
  if (const auto found = term_ids_.find(key); found != term_ids_.end()) return found->second;
  const TermId id = terms_.append([&](Term& stored) { stored = term; });
  return term_ids_[std::move(key)] = id;
}

UnknownId LinearTerms::intern(const Unknown& unknown) {
  const std::scoped_lock lock(mutex_);
  const std::tuple key(unknown.choice, unknown.machine, unknown.ordinal, unknown.most);
  if (const auto found = unknown_ids_.find(key); found != unknown_ids_.end()) return found->second;
  const UnknownId id = unknowns_.append([&](Unknown& stored) { stored = unknown; });
  return unknown_ids_[key] = id;
}

// An unknown has a greater id than all that its bound is made of.
bool LinearTerms::is_at_most(Term term, std::int64_t limit) const {
  while (!term.factors.empty()) {
    const auto [last, factor] = term.factors.back();
    term.factors.pop_back();
    if (factor < 0) continue;
    const Term& most = terms_[unknowns_[last].most];
    std::optional<Term> rest = add_multiple(term, factor, most);
    if (!rest) return false;
    term = std::move(*rest);
  }
  return term.constant <= limit;
}

bool LinearTerms::is_at_least(const Term& term, std::int64_t limit) const {
  std::optional<Term> negated = add_multiple({}, -1, term);
  return negated && is_at_most(std::move(*negated), -limit);
}

}  // namespace plateau::frontend
