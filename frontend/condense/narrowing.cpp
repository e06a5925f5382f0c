#include "frontend/condense/narrowing.h"

#include <algorithm>
#include <charconv>
#include <string>
#include <string_view>

#include "frontend/value/collections.h"

namespace plateau::frontend {
namespace {

constexpr std::size_t kMostRanges = 32;
constexpr std::size_t kMostLandmarks = 64;
// Of one machine. More have too many patterns to be worth it.
constexpr std::int64_t kMostEquatedDraws = 12;
constexpr std::int64_t kMostOrderedDraws = 7;

// The keys of a machine's notes.
constexpr std::uint64_t kDrawnKey = 0;
constexpr std::uint64_t kDrawCountKey = 1;

void note_once(MachineState& state, const Note& note) {
  if (!std::ranges::binary_search(state.notes, note)) state.add_note(note);
}

// The constant text before and after the number that a Format shows.
std::pair<std::string, std::string> affixes(const Code& code, const Value& text) {
  std::pair<std::string, std::string> found;
  std::string* side = &found.first;
  for (const Operand piece : code.instructions[Marks::format_of(text)].inputs) {
    if (piece.space == Space::Constant) {
      *side += code.constants[piece.index].text();
    } else {
      side = &found.second;
    }
  }
  return found;
}

// The only number that could be shown as the plain text.
std::optional<std::int64_t> number_in(const Code& code, const Value& drawn,
                                      std::string_view plain) {
  const auto [prefix, suffix] = affixes(code, drawn);
  if (!plain.starts_with(prefix)) return std::nullopt;
  plain.remove_prefix(prefix.size());
  if (!plain.ends_with(suffix)) return std::nullopt;
  plain.remove_suffix(suffix.size());
  std::int64_t number = 0;
  const auto parsed = std::from_chars(plain.data(), plain.data() + plain.size(), number);
  return parsed.ec == std::errc() ? std::optional(number) : std::nullopt;
}

bool holds_number(const Value& collection, std::int64_t number) {
  if (collection.kind() != ValueKind::Seq) return look_up(collection, Value::of_int(number)).found;
  return std::ranges::any_of(collection.items(), [number](const Value& item) {
    return frontend::compare(item, Value::of_int(number)) == 0;
  });
}

// A draw whose every outcome is cut off stays possible for ever, and is never counted.
bool may_cut_off_while_hot(const Code& code) {
  return code.has_assumptions && std::ranges::any_of(code.machines, [](const MachineCode& machine) {
           return machine.is_monitor && std::ranges::any_of(machine.states, &StateCode::is_hot);
         });
}

// Whether narrowing would keep about as many values as there are.
bool is_crowded(const DrawFacts& facts) {
  if (facts.ranges.size() > kMostRanges || facts.landmarks.size() > kMostLandmarks) return true;
  return !facts.ranges.empty() && std::ranges::all_of(facts.ranges, [&](Range range) {
    const auto inside = std::distance(facts.landmarks.lower_bound(range.first),
                                      facts.landmarks.upper_bound(range.last));
    return 2 * inside > range.size();
  });
}

}  // namespace

Narrowing::Narrowing(const Code& code, DrawLessons lessons)
    : code_(code),
      marks_(code),
      needs_symmetry_(may_cut_off_while_hot(code)),
      given_(std::move(lessons)),
      learnt_(given_) {
  known_.reserve(given_.classes.size());
  for (ClassId id = 0; id < given_.classes.size(); ++id) {
    known_.emplace_back(given_.classes.root(id) == id ? given_.classes[id] : no_facts_);
  }
}

bool Narrowing::is_given_up(DrawOrigin origin) const {
  const auto found = given_.origins.find(origin);
  return found != given_.origins.end() && given_.classes[found->second].obstacle;
}

std::optional<ClassId> Narrowing::class_of(DrawOrigin origin) {
  if (const auto found = given_.origins.find(origin); found != given_.origins.end()) {
    return given_.classes.root(found->second);
  }
  const std::scoped_lock lock(mutex_);
  const auto [found, is_new] = learnt_.origins.try_emplace(origin);
  if (is_new) found->second = learnt_.classes.add();
  return found->second < Marks::kMostDrawClasses ? std::optional(found->second) : std::nullopt;
}

EarlierDraws Narrowing::earlier_draws(const MachineState& state, ClassId id) const {
  EarlierDraws earlier;
  for (const Note& note : state.notes) {
    if (note.tag != marks_.draw_tag(id)) continue;
    if (note.key == kDrawnKey) earlier.values.push_back(note.value);
    if (note.key == kDrawCountKey) earlier.count = note.value;
  }
  return earlier;
}

std::vector<std::int64_t> Narrowing::offer(const MachineState& state, const Draw& draw) {
  const std::optional<ClassId> id = class_of(draw.origin);
  if (!id || *id >= Marks::kMostDrawClasses) return {};
  has_narrowed_ = true;
  const Representatives& names = known(*id);
  const bool is_known = draw.avoided != nullptr ? names.facts().seeks_fresh
                                                : names.facts().ranges.contains(draw.range);
  if (!is_known) {
    // One value does for a draw that has never been compared with anything.
    const std::scoped_lock lock(mutex_);
    DrawFacts& facts = learnt_.classes[*id];
    facts.seeks_fresh = facts.seeks_fresh || draw.avoided != nullptr;
    if (draw.avoided == nullptr && facts.ranges.size() <= kMostRanges)
      facts.ranges.insert(draw.range);
    if (&names != &unknown_) has_missed_ = true;
  }
  if (draw.avoided != nullptr) {
    check_fresh(state, draw, *id);
    return {draw.range.first, draw.range.first + 1};
  }
  if (!is_known) return {draw.range.first};
  const std::set<std::int64_t> offered =
      names.offer(draw.range, state.self->path, earlier_draws(state, *id));
  return {offered.begin(), offered.end()};
}

// Whatever value the loop ends with is then unlike all that it will ever be compared with.
void Narrowing::check_fresh(const MachineState& state, const Draw& draw, ClassId id) {
  const DrawFacts& facts = known(id).facts();
  const auto is_avoided = [&](std::int64_t value) { return holds_number(*draw.avoided, value); };
  if (!facts.counts.contains(state.self->path)) {
    learn(id, [&](DrawFacts& learnt) { learnt.counts[state.self->path]; });
  }
  if (facts.counts.size() > 1 || !facts.ranges.empty() ||
      !std::ranges::all_of(facts.landmarks, is_avoided) ||
      !std::ranges::all_of(earlier_draws(state, id).values, is_avoided)) {
    give_up(id, {Hindrance::Use, draw.origin.first + 1});
  }
}

Value Narrowing::take(MachineState& state, const Draw& draw, std::int64_t value) {
  const std::optional<ClassId> id = class_of(draw.origin);
  if (!id || *id >= Marks::kMostDrawClasses || known(*id).facts().landmarks.contains(value)) {
    return Value::of_int(value);
  }
  if (draw.avoided != nullptr) {
    note_once(state, {marks_.draw_tag(*id), kDrawnKey, value});
  } else if (known(*id).facts().relation != Relation::None) {
    count_draw(state, draw, *id, value);
  }
  return Value::scalar(ValueKind::Int, value, marks_.draw_tag(*id));
}

void Narrowing::count_draw(MachineState& state, const Draw& draw, ClassId id, std::int64_t value) {
  const EarlierDraws earlier = earlier_draws(state, id);
  const DrawFacts& known_facts = known(id).facts();
  const std::uint32_t tag = marks_.draw_tag(id);
  const DataObstacle too_many{Hindrance::ManyDraws, draw.origin.first};
  if (known(id).is_symmetric_for(state.self->path)) {
    if (std::ssize(earlier.values) > kMostEquatedDraws) return give_up(id, too_many);
    return note_once(state, {tag, kDrawnKey, value});
  }
  if (needs_symmetry_ && !known_facts.counts.empty()) {
    return give_up(id, {Hindrance::Assumptions, draw.origin.first});
  }
  const auto count = static_cast<std::uint32_t>(earlier.count + 1);
  const bool is_ordered = known_facts.relation == Relation::Order;
  if (count > std::min(is_ordered ? kMostOrderedDraws : kMostEquatedDraws, draw.range.size())) {
    // The first search to count has missed already, and the next may not need to.
    if (is_ordered || !known_facts.counts.empty()) give_up(id, too_many);
    return;
  }
  note_once(state, {tag, kDrawnKey, value});
  std::erase(state.notes, Note{tag, kDrawCountKey, count - 1});
  state.add_note({tag, kDrawCountKey, count});
  if (count <= known(id).allowance(state.self->path)) return;
  learn(id, [&](DrawFacts& facts) {
    std::uint32_t& most = facts.counts[state.self->path];
    most = std::max(most, count);
  });
}

void Narrowing::give_up(ClassId id, DataObstacle obstacle) {
  learn(id, [&](DrawFacts& facts) { note_obstacle(facts.obstacle, obstacle); });
}

void Narrowing::use(const Value& drawn, Address address) {
  give_up(marks_.class_of(drawn), {Hindrance::Use, address});
}

void Narrowing::compare(const Value& left, const Value& right, Relation relation, Address address) {
  const bool both = marks_.is_draw(left) && marks_.is_draw(right);
  const Value& drawn = marks_.is_draw(left) ? left : right;
  const ClassId id = marks_.class_of(drawn);
  const bool is_text = drawn.kind() == ValueKind::String;
  if ((relation == Relation::Order && (is_text || known(id).facts().seeks_fresh)) ||
      (both && is_text && left.tag() != right.tag() &&
       affixes(code_, left) != affixes(code_, right))) {
    use(drawn, address);
    if (both) use(right, address);
    return;
  }
  if (!both) return meet_plain(drawn, &drawn == &left ? right : left);
  const ClassId other = marks_.class_of(right);
  if (id == other && known(id).facts().relation >= relation) return;
  learn(id, [&](DrawFacts& facts) {
    facts.relation = std::max(facts.relation, relation);
    learnt_.classes.merge(id, other);
  });
}

void Narrowing::meet_plain(const Value& drawn, const Value& plain) {
  const std::optional<std::int64_t> number =
      plain.kind() == ValueKind::Int ? plain.integer() : number_in(code_, drawn, plain.text());
  if (!number) return;
  const ClassId id = marks_.class_of(drawn);
  const DrawFacts& facts = known(id).facts();
  if (facts.landmarks.contains(*number)) return;
  if (!facts.seeks_fresh && known(id).is_beyond_all_draws(*number)) return;
  learn(id, [&](DrawFacts& learnt) { learnt.landmarks.insert(*number); });
}

DrawLessons Narrowing::lessons() const {
  DrawLessons all = learnt_;
  for (const auto& [origin, id] : all.origins) {
    DrawFacts& facts = all.classes[id];
    if (is_crowded(facts))
      note_obstacle(facts.obstacle, DataObstacle{Hindrance::ManyValues, origin.first});
  }
  return all;
}

}  // namespace plateau::frontend
