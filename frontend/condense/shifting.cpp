#include "frontend/condense/shifting.h"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <utility>

#include "frontend/interpret/live_slots.h"
#include "frontend/value/collections.h"

namespace plateau::frontend {
namespace {

constexpr std::size_t kUsualMarkedSlots = 16;
constexpr std::uint32_t kMostRaises = 6;
constexpr std::int64_t kHighestFloor = 1'000'000;
constexpr std::int64_t kFarFromWrapping = std::int64_t{1} << 40;

// The keys of a machine's notes: this one says that it has shifted; the others are channels.
constexpr std::uint64_t kShiftedKey = 0;
// On the pair of a sender and a payload that holds distances.
constexpr std::uint32_t kEnvelopeTag = 1;

// With no peer, the specs.
std::uint64_t channel_key(const Identity* peer, EventIndex event, bool is_incoming) {
  const std::uint64_t other = peer != nullptr ? std::uint64_t{peer->id} + 1 : 0;
  return 1 + ((other << 32 | event) << 1 | (is_incoming ? 1 : 0));
}

bool is_modest(std::int64_t number) {
  return -kFarFromWrapping < number && number < kFarFromWrapping;
}

// What would follow is no run of the program, and might never end.
[[noreturn]] void abandon_run(const MachineState& state) {
  throw Failure{ErrorKind::Limit, "a shifted counter is needed as it was", state.address()};
}

bool is_sorted_by_key(const Value& set_or_map) {
  for (std::size_t entry = 1; entry < entry_count(set_or_map); ++entry) {
    if (compare(entry_key(set_or_map, entry - 1), entry_key(set_or_map, entry)) >= 0) return false;
  }
  return true;
}

}  // namespace

void CounterFacts::absorb(const CounterFacts& other) {
  floor = std::max(floor, other.floor);
  raises = std::max(raises, other.raises);
  note_obstacle(obstacle, other.obstacle);
}

Shifting::Shifting(const Code& code, CounterLessons lessons)
    : code_(code), marks_(code), given_(std::move(lessons)), learnt_(given_) {}

bool Shifting::is_shifted(const MachineState& state, std::uint32_t tag) {
  return std::ranges::binary_search(state.notes, Note{tag, kShiftedKey, 0});
}

Value Shifting::count(const MachineState& state, ClassId site, Value sum) const {
  const std::uint32_t tag = marks_.counter_tag(given_.root(site));
  if (is_given_up(site) || is_shifted(state, tag) || !is_modest(sum.integer())) return sum;
  return Value::scalar(ValueKind::Int, sum.integer(), tag);
}

std::optional<Value> Shifting::offset(Op op, const Value& left, const Value& right) const {
  if (!is_modest(left.integer()) || !is_modest(right.integer())) return std::nullopt;
  const std::int64_t result =
      op == Op::Add ? left.integer() + right.integer() : left.integer() - right.integer();
  if (!marks_.is_marked(right)) return Value::scalar(ValueKind::Int, result, left.tag());
  if (op == Op::Add && !marks_.is_marked(left)) {
    return Value::scalar(ValueKind::Int, result, right.tag());
  }
  const bool is_distance =
      op == Op::Subtract && marks_.is_counter(left) && marks_.is_counter(right);
  return is_distance ? std::optional(Value::of_int(result)) : std::nullopt;
}

void Shifting::use(const MachineState& state, const Value& counter) {
  if (!is_shifted(state, counter.tag())) return;
  const std::scoped_lock lock(mutex_);
  note_obstacle(learnt_[marks_.class_of(counter)].obstacle,
                DataObstacle{Hindrance::Use, state.address()});
  has_missed_ = true;
  abandon_run(state);
}

void Shifting::compare(const MachineState& state, const Value& left, const Value& right) {
  if (!marks_.is_counter(left)) return compare(state, right, left);
  if (!marks_.is_counter(right)) {
    // The true value is greater still.
    if (right.integer() >= left.integer() && is_shifted(state, left.tag())) {
      raise_floor(state, left.tag(), right.integer());
      abandon_run(state);
    }
  } else if (left.tag() != right.tag() &&
             (is_shifted(state, left.tag()) || is_shifted(state, right.tag()))) {
    const std::scoped_lock lock(mutex_);
    learnt_.merge(marks_.class_of(left), marks_.class_of(right));
    has_missed_ = true;
    abandon_run(state);
  }
}

void Shifting::raise_floor(const MachineState& state, std::uint32_t tag, std::int64_t above) {
  const ClassId id = marks_.class_of_tag(tag);
  const DataObstacle cause{Hindrance::ManyValues, state.address()};
  const std::scoped_lock lock(mutex_);
  std::int64_t& floor = learnt_[id].floor;
  floor = std::max({floor, 2 * given_[id].floor, std::min(above, kHighestFloor) + 1});
  DataObstacle& known = raised_.try_emplace(id, cause).first->second;
  known = std::min(known, cause);
  has_missed_ = true;
}

void Shifting::add(Value& value, const ByTag& amounts) const {
  if (marks_.is_counter(value)) {
    const auto found = amounts.find(value.tag());
    if (found == amounts.end()) return;
    value = Value::scalar(ValueKind::Int, value.integer() + found->second, value.tag());
  } else if (value.is_compound() && marks_.holds_any(value)) {
    Contents& contents = value.edit();
    for (Value& item : std::span(contents.items(), contents.size)) add(item, amounts);
  }
}

// A key that has moved must not have met or passed one that has not.
void Shifting::check_sorted(const MachineState& state, const Value& value) {
  if (!value.is_compound() || !marks_.may_hold_any(value)) return;
  for (const Value& item : value.items()) check_sorted(state, item);
  if (value.kind() != ValueKind::Set && value.kind() != ValueKind::Map) return;
  if (is_sorted_by_key(value)) return;
  const ByTag firsts = first_counters(value);
  std::int64_t greatest = 0;
  for (std::size_t entry = 0; entry < entry_count(value); ++entry) {
    const Value& key = entry_key(value, entry);
    if (key.kind() == ValueKind::Int) greatest = std::max(greatest, key.integer());
  }
  for (const auto& [tag, first] : firsts) raise_floor(state, tag, greatest);
}

void Shifting::rest(MachineState& state) {
  absl::InlinedVector<std::size_t, kUsualMarkedSlots> live;
  for_each_live_slot(code_, state, [&](std::size_t slot) {
    if (marks_.may_hold_any(state.slots[slot])) live.push_back(slot);
  });
  if (live.empty() && state.notes.empty()) return;
  ByTag least;
  const auto meet = [&](std::uint32_t tag, std::int64_t number) {
    if (!marks_.is_counter_tag(tag)) return;
    std::int64_t& known = least.try_emplace(tag, number).first->second;
    known = std::min(known, number);
  };
  for (const std::size_t slot : live) {
    marks_.for_each(state.slots[slot], [&](const Value& marked) {
      if (marks_.is_counter(marked)) meet(marked.tag(), marked.integer());
    });
  }
  for (const Note& note : state.notes) {
    if (note.key != kShiftedKey) meet(note.tag, note.value);
  }
  std::erase_if(state.notes, [&](const Note& note) {
    return marks_.is_counter_tag(note.tag) && !least.contains(note.tag);
  });
  ByTag amounts;
  for (const auto& [tag, number] : least) {
    const std::int64_t floor = given_[marks_.class_of_tag(tag)].floor;
    if (number <= floor) continue;
    amounts.emplace(tag, floor - number);
    if (!is_shifted(state, tag)) state.add_note({tag, kShiftedKey, 0});
  }
  if (amounts.empty()) return;
  has_shifted_ = true;
  for (Note& note : state.notes) {
    if (note.key != kShiftedKey && amounts.contains(note.tag)) note.value += amounts[note.tag];
  }
  for (const std::size_t slot : live) {
    add(state.slots[slot], amounts);
    check_sorted(state, state.slots[slot]);
  }
}

Shifting::ByTag Shifting::first_counters(const Value& value) const {
  ByTag firsts;
  marks_.for_each(value, [&](const Value& marked) {
    if (marks_.is_counter(marked)) firsts.try_emplace(marked.tag(), marked.integer());
  });
  return firsts;
}

Shifting::ByTag Shifting::advance(MachineState& state, std::uint64_t channel, const ByTag& firsts,
                                  bool are_distances) {
  ByTag bases;
  for (const auto& [tag, first] : firsts) {
    const auto note = std::ranges::find_if(state.notes, [channel, wanted = tag](const Note& one) {
      return one.tag == wanted && one.key == channel;
    });
    if (note == state.notes.end()) {
      // The first message has the distance from zero, which a machine loses when it shifts.
      if (is_shifted(state, tag)) raise_floor(state, tag, 0);
      state.add_note({tag, channel, first});
    } else {
      bases.emplace(tag, are_distances ? note->value : -note->value);
      note->value = are_distances ? note->value + first : first;
    }
  }
  return bases;
}

void Shifting::hand_over(MachineState& state, Operation& operation) {
  const ByTag firsts = first_counters(operation.payload);
  if (firsts.empty()) return;
  if (operation.op == Op::Create) {
    for (const auto& [tag, first] : firsts) {
      if (is_shifted(state, tag)) raise_floor(state, tag, 0);
    }
    return;
  }
  const Identity* peer = operation.op == Op::Send ? operation.target : nullptr;
  add(operation.payload, advance(state, channel_key(peer, operation.event, false), firsts, false));
  operation.payload = Value::compound(
      ValueKind::Seq, {Value::of_machine(*state.self, 0), std::move(operation.payload)},
      kEnvelopeTag);
}

void Shifting::take_over(MachineState& state, EventIndex event, Value& payload) {
  if (payload.kind() != ValueKind::Seq || payload.tag() != kEnvelopeTag) return;
  const std::uint64_t channel = channel_key(&payload.items()[0].machine(), event, true);
  payload = Value(payload.items()[1]);
  add(payload, advance(state, channel, first_counters(payload), true));
  check_sorted(state, payload);
}

bool Shifting::has_counters() const {
  for (ClassId id = 0; id < given_.size(); ++id) {
    if (!given_[id].obstacle) return true;
  }
  return false;
}

CounterLessons Shifting::lessons() const {
  CounterLessons all = learnt_;
  for (const auto& [id, cause] : raised_) {
    CounterFacts& facts = all[id];
    facts.raises = std::max(facts.raises, given_[id].raises + 1);
    if (given_[id].raises >= kMostRaises || facts.floor > kHighestFloor) {
      note_obstacle(facts.obstacle, cause);
    }
  }
  return all;
}

}  // namespace plateau::frontend
