#include "tests/differential/reference/claim.h"

#include <algorithm>
#include <set>
#include <utility>

#include "tests/differential/reference/printer.h"

namespace plateau::reference {
namespace {

Formula apply(Formula::Kind kind, std::vector<Formula> operands) {
  return {.kind = kind, .operands = std::move(operands)};
}

Formula draw_tree(const std::vector<int>& events, int depth, Random& random) {
  const auto kind = static_cast<Formula::Kind>(
      random.between(0, depth == 0 ? Formula::Exactly : Formula::Implies));
  Formula formula = {kind, random.one_of(events), random.below(5), {}};
  if (kind >= Formula::Not) formula.operands.push_back(draw_tree(events, depth - 1, random));
  if (kind >= Formula::And) formula.operands.push_back(draw_tree(events, depth - 1, random));
  return formula;
}

// The shapes that people write, as well as any at all.
Formula draw_formula(const std::vector<int>& events, Random& random) {
  const Formula a = {.event = random.one_of(events)};
  const Formula not_b = apply(Formula::Not, {{.event = random.one_of(events)}});
  const auto after_a = [&](const Formula& rest) {
    return apply(Formula::Globally, {apply(Formula::Implies, {a, rest})});
  };
  switch (random.weighted({3, 2, 2, 1, 2, 4})) {
    case 0:
      return {Formula::AtMost, a.event, random.between(1, 6), {}};
    case 1:
      return after_a(apply(Formula::Next, {apply(Formula::Globally, {not_b})}));
    case 2:
      return after_a(apply(Formula::Next, {not_b}));
    case 3:
      return apply(Formula::Not, {apply(Formula::Next, {apply(Formula::Next, {a})})});
    case 4:
      return apply(Formula::And, {draw_formula(events, random), draw_formula(events, random)});
    default:
      return draw_tree(events, 3, random);
  }
}

// True of every queue but one.
Formula never_exactly(const std::vector<int>& queue) {
  const Formula any = {.event = queue.front()};
  Formula rest = apply(Formula::Globally, {apply(Formula::And, {any, apply(Formula::Not, {any})})});
  for (auto event = queue.rbegin(); event != queue.rend(); ++event) {
    rest = apply(Formula::And, {{.event = *event}, apply(Formula::Next, {rest})});
  }
  return apply(Formula::Not, {rest});
}

// A false claim that few runs break. A short queue that needs a large bound is left by a dequeue.
std::optional<Claim> draw_near_miss(const Exploration& exploration, Random& random) {
  constexpr std::size_t kLongest = 4;
  const int type = random.below(static_cast<int>(exploration.queues.size()));
  std::vector<const std::vector<int>*> queues;
  for (const auto& [queue, bound] : exploration.queues[type]) {
    if (queue.empty() || queue.size() > kLongest ||
        std::count(queue.begin(), queue.end(), kHaltEvent) > 0)
      continue;
    queues.insert(queues.end(), std::cmp_less(queue.size(), bound) ? 8 : 1, &queue);
  }
  if (queues.empty()) return std::nullopt;
  return Claim{type, never_exactly(*queues[random.below(static_cast<int>(queues.size()))])};
}

std::vector<int> events_queued(const Exploration& exploration, int type) {
  std::set<int> events;
  for (const auto& [queue, bound] : exploration.queues[type]) {
    events.insert(queue.begin(), queue.end());
  }
  events.erase(kHaltEvent);
  return {events.begin(), events.end()};
}

}  // namespace

bool holds(const Formula& formula, std::span<const int> queue) {
  const auto operand = [&](std::size_t index, std::size_t from = 0) {
    return holds(formula.operands[index], queue.subspan(from));
  };
  const auto some_suffix_gives = [&](bool truth) {
    for (std::size_t from = 0; from < queue.size(); ++from) {
      if (operand(0, from) == truth) return true;
    }
    return false;
  };
  switch (formula.kind) {
    case Formula::Head:
      return !queue.empty() && queue.front() == formula.event;
    case Formula::AtMost:
      return std::count(queue.begin(), queue.end(), formula.event) <= formula.count;
    case Formula::Exactly:
      return std::count(queue.begin(), queue.end(), formula.event) == formula.count;
    case Formula::Not:
      return !operand(0);
    case Formula::Next:
      return !queue.empty() && operand(0, 1);
    case Formula::Finally:
      return some_suffix_gives(true);
    case Formula::Globally:
      return !some_suffix_gives(false);
    case Formula::And:
      return operand(0) && operand(1);
    case Formula::Or:
      return operand(0) || operand(1);
    case Formula::Implies:
      return !operand(0) || operand(1);
  }
  return false;
}

std::string print(const Formula& formula) {
  const auto operand = [&](std::size_t index) {
    return "(" + print(formula.operands[index]) + ")";
  };
  switch (formula.kind) {
    case Formula::Head:
      return event_name(formula.event);
    case Formula::AtMost:
      return "#" + event_name(formula.event) + " <= " + std::to_string(formula.count);
    case Formula::Exactly:
      return "#" + event_name(formula.event) + " == " + std::to_string(formula.count);
    case Formula::Not:
      return "!" + operand(0);
    case Formula::Next:
      return "X" + operand(0);
    case Formula::Finally:
      return "F" + operand(0);
    case Formula::Globally:
      return "G" + operand(0);
    case Formula::And:
      return operand(0) + " && " + operand(1);
    case Formula::Or:
      return operand(0) + " || " + operand(1);
    case Formula::Implies:
      return operand(0) + " => " + operand(1);
  }
  return {};
}

std::optional<int> breaking_bound(const Claim& claim, const Exploration& exploration) {
  std::optional<int> smallest;
  for (const auto& [queue, bound] : exploration.queues[claim.type]) {
    if ((!smallest || bound < *smallest) && !holds(claim.formula, queue)) smallest = bound;
  }
  return smallest;
}

std::optional<Claim> draw_claim(const Exploration& exploration, Random& random) {
  constexpr int kTries = 12;
  const int true_up_to = random.below(5);
  const bool wants_near_miss = random.percent(35);
  std::optional<Claim> claim;
  for (int tries = 0; tries < kTries; ++tries) {
    if (wants_near_miss) claim = draw_near_miss(exploration, random);
    if (wants_near_miss && claim) break;
    const int type = random.below(static_cast<int>(exploration.queues.size()));
    const std::vector<int> events = events_queued(exploration, type);
    if (events.empty()) continue;
    claim = {type, draw_formula(events, random)};
    if (breaking_bound(*claim, exploration).value_or(true_up_to + 1) > true_up_to) break;
  }
  return claim;
}

}  // namespace plateau::reference
