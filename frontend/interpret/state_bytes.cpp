#include "frontend/interpret/state_bytes.h"

#include <utility>

#include "frontend/interpret/live_slots.h"
#include "frontend/interpret/value_pool.h"

namespace plateau::frontend {
namespace {

constexpr unsigned kKindBits = 4;

// What the rest of a value's first number is.
enum class Form : std::uint8_t { KindAndTag, SmallInt, Bool, Pooled };
constexpr unsigned kFormBits = 2;

// A state with so few items is shorter, and quicker to store, with its variables spelled out.
constexpr std::size_t kFewCompounds = 2;
constexpr std::size_t kFewItems = 24;
constexpr std::size_t kMostPassingItems = 48;

std::uint64_t head_of(Form form, std::uint64_t rest) {
  return rest << kFormBits | static_cast<unsigned>(form);
}

bool is_sorted_kind(ValueKind kind) {
  return kind == ValueKind::Set || kind == ValueKind::Map;
}

// Small negative numbers become small too.
std::uint64_t zigzag(std::int64_t number) {
  return (static_cast<std::uint64_t>(number) << 1) ^ static_cast<std::uint64_t>(number >> 63);
}

std::int64_t unzigzag(std::uint64_t number) {
  return static_cast<std::int64_t>((number >> 1) ^ (0 - (number & 1)));
}

// It looks into no value if they are too many anyway.
bool has_few_items(const Code& code, const MachineState& state) {
  std::array<const Value*, kFewCompounds> compounds{};
  std::size_t count = 0;
  const SlotSet& live = code.facts[state.address()].live_variables;
  for (std::size_t slot = 0; slot < state.frames.front().base; ++slot) {
    if (!state.slots[slot].is_compound() || !live.contains(slot)) continue;
    if (count == kFewCompounds) return false;
    compounds[count++] = &state.slots[slot];
  }
  std::size_t items = 0;
  for (const Value* compound : std::span(compounds).first(count)) items += compound->items().size();
  return items <= kFewItems;
}

}  // namespace

char* Encoder::grow(char* out, std::size_t more) {
  const auto used = static_cast<std::size_t>(out - first_);
  std::vector<char> larger(2 * used + more + kRoom);
  std::copy(first_, out, larger.data());
  larger_room_ = std::move(larger);
  first_ = larger_room_.data();
  last_ = first_ + larger_room_.size() - kMargin;
  return next_ = first_ + used;
}

char* Encoder::put_bytes(char* out, std::string_view bytes) {
  if (std::ssize(bytes) > last_ - out) out = grow(out, bytes.size());
  return std::copy(bytes.begin(), bytes.end(), out);
}

char* Encoder::put_text(char* out, const std::string& text) {
  return put_bytes(put(with_room(out), text.size()), text);
}

[[gnu::always_inline]] inline char* Encoder::put_value(char* out, const Value& value) {
  const ValueKind kind = value.kind();
  out = with_room(out);
  if (value.is_resident() && value.is_compound() && pool_ != nullptr) {
    return put(out, head_of(Form::Pooled, value.resident_number()));
  }
  if (kind == ValueKind::Int && value.tag() == 0 && zigzag(value.integer()) <= UINT32_MAX) {
    return put(out, head_of(Form::SmallInt, zigzag(value.integer())));
  }
  if (pool_ != nullptr && ValuePool::takes(value)) {
    return put(out, head_of(Form::Pooled, pool_->intern(value)));
  }
  if (kind == ValueKind::Bool && value.tag() == 0) {
    return put(out, head_of(Form::Bool, value.truth() ? 1 : 0));
  }
  return put_spelled(out, value);
}

// For a value that is seldom met twice, as a local's: spelled out, unless it is large.
[[gnu::always_inline]] inline char* Encoder::put_passing(char* out, const Value& value) {
  const bool is_spelled = value.is_compound() && value.items().size() <= kMostPassingItems;
  return is_spelled ? put_spelled(out, value) : put_value(out, value);
}

char* Encoder::put_spelled(char* out, const Value& value) {
  const ValueKind kind = value.kind();
  out = put(with_room(out), head_of(Form::KindAndTag, std::uint64_t{value.tag()} << kKindBits |
                                                          static_cast<unsigned>(kind)));
  if (value.is_null()) return out;
  if (kind <= ValueKind::Event) return put(out, zigzag(value.integer()));
  if (kind == ValueKind::Machine) return put(out, value.machine().id);
  if (kind == ValueKind::String) return put_text(out, value.text());
  out = put(out, value.items().size());
  for (const Value& item : value.items()) out = put_value(out, item);
  if (!is_sorted_kind(kind)) return out;
  out = put(with_room(out), value.order().size());
  for (const std::uint32_t entry : value.order()) out = put(with_room(out), entry);
  return out;
}

void Encoder::value(const Value& value) {
  next_ = put_value(next_, value);
}

char* Encoder::put_control(char* out, const Code& code, const MachineState& state) {
  const auto add = [&](std::uint64_t number)
                       __attribute__((always_inline)) { out = put(with_room(out), number); };
  add(state.self->id);
  add(2 * static_cast<unsigned>(state.condition) + (state.is_mid_block ? 1 : 0));
  if (state.condition == Condition::Halted || state.condition == Condition::Stuck) return out;
  add(state.states.size());
  for (const StateIndex index : state.states) add(index);
  if (state.condition == Condition::Failed) {
    add(static_cast<unsigned>(state.failure.kind));
    add(state.failure.address);
    return put_text(out, state.failure.message);
  }
  for (std::size_t frame = 0; frame < state.frames.size(); ++frame) {
    if (!is_finished(code, state, frame)) add(state.frames[frame].address + 1);
  }
  add(0);
  if (code.facts[state.address()].may_create) add(state.created);
  return out;
}

void Encoder::state(const Code& code, const MachineState& state) {
  char* out = next_ = put_control(next_, code, state);
  if (state.condition != Condition::Alive) return;
  const Value* const slots = state.slots.data();
  const auto put_variable = [&](std::size_t slot) __attribute__((always_inline)) {
    out = put_value(out, slots[slot]);
  };
  const auto put_local = [&](std::size_t slot) __attribute__((always_inline)) {
    out = put_passing(out, slots[slot]);
  };
  if (pool_ != nullptr && has_few_items(code, state)) {
    for_each_live_variable(code, state, put_local);
  } else {
    for_each_live_variable(code, state, put_variable);
  }
  for_each_live_local(code, state, put_local);
  for (const Note& note : state.notes) {
    out = put(put(put(with_room(out), note.tag), note.key), zigzag(note.value));
  }
  next_ = out;
}

void put_number(std::string& out, std::uint64_t number) {
  Encoder encoder;
  encoder.number(number);
  out += encoder.bytes();
}

void put_value(std::string& out, const Value& value) {
  Encoder encoder;
  encoder.value(value);
  out += encoder.bytes();
}

void put_state(std::string& out, const Code& code, const MachineState& state) {
  Encoder encoder;
  encoder.state(code, state);
  out += encoder.bytes();
}

// It takes each number of several bytes for the head of a value: a few wrong guesses cost less
// than decoding. The first values, whose heads are shorter, are mostly in the cache.
void prefetch_pooled(std::span<const std::string_view> states, const ValuePool& pool) {
  constexpr std::size_t kMostNumbers = 1024;
  std::array<std::uint32_t, kMostNumbers + 1> numbers;
  std::size_t count = 0;
  for (const std::string_view bytes : states) {
    std::uint32_t head = 0;
    unsigned shift = 0;
    // With no branch on the bytes.
    for (const char signed_byte : bytes) {
      const auto byte = static_cast<unsigned char>(signed_byte);
      head |= (byte & 0x7fU) << shift % 32;
      const std::uint32_t goes_on = 0U - (byte >> 7U);
      numbers[count] = head >> kFormBits;
      count += (goes_on == 0) & (shift != 0) & (count < kMostNumbers) &
               (static_cast<Form>(head % (1U << kFormBits)) == Form::Pooled);
      head &= goes_on;
      shift = (shift + 7) & goes_on;
    }
  }
  for (const ResidentStage stage : {ResidentStage::Entry, ResidentStage::Contents}) {
    for (const std::uint32_t number : std::span(numbers).first(count)) pool.prefetch(number, stage);
  }
}

std::string Decoder::text() {
  const std::size_t size = number();
  return {std::exchange(next_, next_ + size), size};
}

// The caller keeps the place in a register, and stores it at the end.
[[gnu::always_inline]] inline Value Decoder::take_value(const char*& next) {
  const std::uint64_t head = take(next);
  const std::uint64_t rest = head >> kFormBits;
  const auto form = static_cast<Form>(head % (1U << kFormBits));
  if (form == Form::SmallInt) return Value::of_int(unzigzag(rest));
  if (form == Form::Pooled) return (*pool_)[static_cast<std::uint32_t>(rest)];
  if (form == Form::Bool) return Value::of_bool(rest != 0);
  next_ = next;
  Value found = spelled(rest);
  next = next_;
  return found;
}

Value Decoder::compound(ValueKind kind, std::uint32_t tag) {
  const char* next = next_;
  const auto item = [&](std::size_t) __attribute__((always_inline)) { return take_value(next); };
  Value result = Value::generate(kind, tag, take(next), item);
  if (const std::size_t ordered = is_sorted_kind(kind) ? take(next) : 0; ordered != 0) {
    Contents& contents = result.edit();
    contents.order_size = static_cast<std::uint32_t>(ordered);
    for (std::uint32_t& entry : std::span(contents.order(), ordered)) {
      entry = static_cast<std::uint32_t>(take(next));
    }
  }
  next_ = next;
  return result;
}

Value Decoder::value() {
  const char* next = next_;
  Value found = take_value(next);
  next_ = next;
  return found;
}

Value Decoder::spelled(std::uint64_t head) {
  const auto kind = static_cast<ValueKind>(head % (1U << kKindBits));
  const auto tag = static_cast<std::uint32_t>(head >> kKindBits);
  if (kind == ValueKind::Null) return {};
  if (kind <= ValueKind::Event) return Value::scalar(kind, unzigzag(number()), tag);
  if (kind == ValueKind::Machine) return Value::of_machine(identities_[index()], tag);
  if (kind == ValueKind::String) return Value::of_string(text()).tagged(tag);
  return compound(kind, tag);
}

void Decoder::control(const Code& code, MachineState& state) {
  state.self = &identities_[index()];
  const std::uint64_t condition = number();
  state.condition = static_cast<Condition>(condition / 2);
  state.is_mid_block = condition % 2 != 0;
  state.states.clear();
  state.frames.clear();
  if (state.condition == Condition::Halted || state.condition == Condition::Stuck) return;
  for (std::size_t count = number(); count > 0; --count) state.states.push_back(index());
  if (state.condition == Condition::Failed) {
    state.failure.kind = static_cast<ErrorKind>(number());
    state.failure.address = index();
    state.failure.message = text();
    return;
  }
  auto base = static_cast<std::uint32_t>(machine_of(code, state).variables.size());
  while (const Address after = index()) {
    state.frames.push_back({after - 1, base});
    base += code.functions[code.instructions[after - 1].function].local_count;
  }
  state.created = code.facts[state.address()].may_create ? index() : 0;
}

void Decoder::slots(const Code& code, MachineState& state) {
  state.slots.keep(0);
  state.notes.clear();
  if (state.condition != Condition::Alive) return;
  const FunctionCode& running = code.functions[code.instructions[state.address()].function];
  state.slots.add(state.frames.back().base + running.local_count);
  const char* next = next_;
  Value* const slots = state.slots.data();
  for_each_live_slot(code, state, [&](std::size_t slot) __attribute__((always_inline)) {
    new (slots + slot) Value(take_value(next));  // In place of a null.
  });
  next_ = next;
  while (next_ != end_) state.notes.push_back({index(), number(), unzigzag(number())});
}

MachineState Decoder::state(const Code& code) {
  MachineState result;
  state(code, result);
  return result;
}

}  // namespace plateau::frontend
