#include "abstraction/diagram/saturation.h"

#include <algorithm>
#include <utility>

#include "support/containers/make_room.h"

namespace plateau::abstraction::diagram {

Saturation::Saturation(Rules& rules, std::vector<Value> first)
    : rules_(rules), events_(rules.events()), first_(std::move(first)), benches_(first_.size()) {}

std::optional<Node> Saturation::run(std::uint64_t limit) {
  limit_ = limit;
  try {
    for (; levels_done_ < first_.size(); ++levels_done_) {
      if (!std::exchange(benches_[levels_done_].is_busy, true)) {
        add(levels_done_, first_[levels_done_], reached_);
      }
      reached_ = saturate(levels_done_);
    }
  } catch (const Paused&) {
    return std::nullopt;
  }
  return reached_;
}

// After a pause, each level repeats the edge that it was at. The calls that it had finished are
// cached, so the first that finds a bench busy is the one that left it so.
void Saturation::pause_if_due() {
  if (work() > limit_) throw Paused{};
}

// The saturated image of a child of a node at level `above`.
Node Saturation::fire(Level above, Node node, LinkIndex chain) {
  if (chain == kChainEnd) return node;
  const Level level = above - 1;
  steps_ += 4;
  if (const auto known = fired_.find({node, chain}); known != fired_.end()) {
    return known->second;
  }
  Bench& bench = benches_[level];
  if (!std::exchange(bench.is_busy, true)) bench.edges_done = 0;
  for (const std::span<const Edge> edges = forest_.edges(node); bench.edges_done < edges.size();) {
    fire_edge(level, edges[bench.edges_done], chain);
    ++bench.edges_done;
  }
  const Node result = saturate(level);
  make_room_for_one(fired_);
  fired_.emplace(std::pair(node, chain), result);
  return result;
}

void Saturation::fire_edge(Level level, Edge edge, LinkIndex chain) {
  ++steps_;
  const Link link = events_.link(chain);
  if (link.level == level && link.action == kSource) {
    const std::span<const Move> moves = rules_.moves(level, edge.value).list;
    for (auto move = std::lower_bound(moves.begin(), moves.end(), Move{link.event, 0});
         move != moves.end() && move->event == link.event; ++move) {
      add(level, move->next, fire(level, edge.child, link.next));
    }
    return;
  }
  if (link.event != kNoEvent) {
    const std::span<const Event> rising = rising_events(level, edge.child);
    if (!std::binary_search(rising.begin(), rising.end(), link.event)) return;
  }
  // Images are monotone, so a level that the event passes by stays closed under its own moves.
  if (link.level != level) {
    return add(level, edge.value, fire(level, edge.child, chain), Due::Events);
  }
  const Value next = rules_.react(level, edge.value, link.action);
  if (next != kDisabled) add(level, next, fire(level, edge.child, link.next));
}

Node Saturation::saturate(Level level) {
  Bench& bench = benches_[level];
  while (bench.current || !bench.pending.empty()) {
    if (!bench.current) {
      const Value value = bench.pending.front();
      bench.pending.pop_front();
      Seat& seat = bench.seats[value];
      bench.current = {{value, seat.child}, std::exchange(seat.due, Due::Nothing)};
    }
    saturate_edge(level, bench.current->edge, bench.current->due);
    bench.current.reset();
    pause_if_due();
  }
  return clear_bench(level);
}

// Takes all that has this level as its top.
void Saturation::saturate_edge(Level level, Edge edge, Due due) {
  const Moves moves = rules_.moves(level, edge.value);
  std::span<const Move> list = moves.list;
  if (due == Due::Events)
    list = {std::upper_bound(list.begin(), list.end(), Move{kNoEvent, kDisabled}), list.end()};
  steps_ += 1 + list.size() / 2;
  for (const Move& move : list) {
    if (move.event == kNoEvent) {
      add(level, move.next, edge.child);
    } else if (const Link top = events_.top(move.event); top.level == level) {
      add(level, move.next, fire(level, edge.child, top.next));
    }
  }
  if (moves.is_transient) return;
  const std::span<const Event> rising = rising_events(level, edge.child);
  steps_ += rising.size() / 8;
  for (const Event event : rising) {
    const Link top = events_.top(event);
    if (top.level != level) continue;
    const Value next = rules_.react(level, edge.value, top.action);
    if (next != kDisabled) add(level, next, fire(level, edge.child, top.next));
  }
}

void Saturation::add(Level level, Value value, Node child, Due due) {
  if (child == kEmptySet) return;
  Bench& bench = benches_[level];
  if (value >= bench.seats.size()) bench.seats.resize(value + 1);
  Seat& seat = bench.seats[value];
  const Node before = std::exchange(seat.child, forest_.unite(seat.child, child));
  if (seat.child == before) return;
  if (before == kEmptySet) bench.values.push_back(value);
  if (seat.due == Due::Nothing) bench.pending.push_back(value);
  seat.due = std::max(seat.due, due);
}

Node Saturation::clear_bench(Level level) {
  Bench& bench = benches_[level];
  std::sort(bench.values.begin(), bench.values.end());
  steps_ += bench.values.size();
  bench.draft.clear();
  for (const Value value : bench.values) {
    const Node child = std::exchange(bench.seats[value].child, kEmptySet);
    if (!rules_.moves(level, value).is_transient) bench.draft.push_back({value, child});
  }
  bench.values.clear();
  bench.is_busy = false;
  return forest_.make(bench.draft);
}

// The events, in order, that start in a child of a node at level `above` and reach at least that
// far.
std::span<const Event> Saturation::rising_events(Level above, Node node) {
  if (above == 0) return {};
  constexpr std::uint32_t kUnknown = UINT32_MAX;
  if (node >= rising_.size()) rising_.resize(forest_.size(), kUnknown);
  if (rising_[node] == kUnknown) rising_[node] = learn_rising_events(above - 1, node);
  return event_sets_[rising_[node]];
}

std::uint32_t Saturation::learn_rising_events(Level level, Node node) {
  const std::span<const Edge> edges = forest_.edges(node);
  // The children come first, since they use the same marks.
  for (const Edge& edge : edges) rising_events(level, edge.child);
  found_.clear();
  const std::uint64_t call = ++calls_to_learn_;
  const auto offer = [&](Event event) {
    if (event >= last_offered_in_.size()) last_offered_in_.resize(event + 1);
    if (std::exchange(last_offered_in_[event], call) == call) return;
    if (event != kNoEvent && events_.top(event).level > level) found_.push_back(event);
  };
  const Event* last_set = nullptr;
  for (const Edge& edge : edges) {
    for (const Move& move : rules_.moves(level, edge.value).list) offer(move.event);
    const std::span<const Event> below = rising_events(level, edge.child);
    ++steps_;
    if (below.empty() || std::exchange(last_set, below.data()) == below.data()) continue;
    steps_ += below.size() / 4;
    for (const Event event : below) offer(event);
  }
  steps_ += 4;
  std::ranges::sort(found_);
  return event_sets_.intern(found_);
}

std::size_t Saturation::bytes() const {
  return forest_.bytes() + event_sets_.bytes() + fired_.capacity() * sizeof(*fired_.begin()) +
         rising_.capacity() * sizeof(*rising_.begin());
}

}  // namespace plateau::abstraction::diagram
