#include "frontend/interpret/state_bytes.h"

#include "frontend/interpret/value_pool.h"

namespace plateau::frontend {
namespace {

constexpr unsigned kKindBits = 4;

// What the rest of a value's first number is.
enum class Form : std::uint8_t { KindAndTag, SmallInt, Bool, Pooled };
constexpr unsigned kFormBits = 2;

// A state with so few items is shorter, and quicker to store, with its variables spelled out.
constexpr std::size_t kFewItems = 36;
constexpr std::size_t kItemsOfACompound = 6;  // What it costs to make one.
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

// A caller that has nothing left to do but return need not be remembered.
bool is_finished(const Code& code, const MachineState& state, std::size_t frame) {
  if (frame + 1 == state.frames.size()) return false;
  if (frame > 0 && code.instructions[state.frames[frame - 1].address].result.space != Space::None) {
    return false;
  }
  for (Address address = state.frames[frame].address + 1;;) {
    const Instruction& next = code.instructions[address];
    if (next.op == Op::Return) return next.inputs.empty() || next.inputs[0].space == Space::None;
    if (next.op == Op::Nop) {
      ++address;
    } else if (next.op == Op::Jump && next.target > address) {
      address = next.target;
    } else {
      return false;
    }
  }
}

// Stops, and answers false, when a visit does.
template <typename Visit>
bool visit_live_slots(const Code& code, const MachineState& state, const Visit& visit) {
  const SlotSet& variables = code.facts[state.address()].live_variables;
  const std::size_t variable_count = machine_of(code, state).variables.size();
  for (std::size_t slot = 0; slot < variable_count; ++slot) {
    if (variables.contains(slot) && !visit(slot)) return false;
  }
  for (const Frame& frame : state.frames) {
    const Instruction& instruction = code.instructions[frame.address];
    const bool is_calling = &frame != &state.frames.back();
    const SlotSet& locals = code.facts[frame.address + (is_calling ? 1 : 0)].live_locals;
    const std::uint32_t count = code.functions[instruction.function].local_count;
    for (std::uint32_t local = 0; local < count; ++local) {
      if (!locals.contains(local)) continue;
      if (is_calling && instruction.result == Operand{Space::Local, local}) continue;
      if (!visit(frame.base + local)) return false;
    }
  }
  return true;
}

}  // namespace

void Encoder::copy(std::string_view bytes) {
  if (used_ + bytes.size() <= kRoom) {
    used_ += bytes.copy(room_.data() + used_, bytes.size());
  } else {
    flush();
    flushed_ += bytes;
  }
}

void Encoder::text(const std::string& text) {
  number(text.size());
  copy(text);
}

void Encoder::value(const Value& value) {
  const ValueKind kind = value.kind();
  if (pool_ != nullptr &&
      (value.is_compound() || (kind == ValueKind::String && value.tag() == 0))) {
    return number(head_of(Form::Pooled, pool_->intern(value)));
  }
  if (value.tag() == 0) {
    if (kind == ValueKind::Bool) return number(head_of(Form::Bool, value.truth() ? 1 : 0));
    if (kind == ValueKind::Int && zigzag(value.integer()) <= UINT32_MAX) {
      return number(head_of(Form::SmallInt, zigzag(value.integer())));
    }
  }
  spell(value);
}

void Encoder::passing_value(const Value& held) {
  if (held.is_compound() && held.items().size() <= kMostPassingItems) return spell(held);
  value(held);
}

void Encoder::spell(const Value& value) {
  const ValueKind kind = value.kind();
  number(head_of(Form::KindAndTag,
                 std::uint64_t{value.tag()} << kKindBits | static_cast<unsigned>(kind)));
  if (value.is_null()) return;
  if (kind <= ValueKind::Event) return number(zigzag(value.integer()));
  if (kind == ValueKind::Machine) return number(value.machine().id);
  if (kind == ValueKind::String) return text(value.text());
  number(value.items().size());
  for (const Value& item : value.items()) this->value(item);
  if (!is_sorted_kind(kind)) return;
  number(value.contents().order.size());
  for (const std::uint32_t entry : value.contents().order) number(entry);
}

void Encoder::state(const Code& code, const MachineState& state) {
  number(state.self->id);
  number(2 * static_cast<unsigned>(state.condition) + (state.is_mid_block ? 1 : 0));
  if (state.condition == Condition::Halted || state.condition == Condition::Stuck) return;
  number(state.states.size());
  for (const StateIndex index : state.states) number(index);
  if (state.condition == Condition::Failed) {
    number(static_cast<unsigned>(state.failure.kind));
    number(state.failure.address);
    return text(state.failure.message);
  }
  for (std::size_t frame = 0; frame < state.frames.size(); ++frame) {
    if (!is_finished(code, state, frame)) number(state.frames[frame].address + 1);
  }
  number(0);
  if (code.facts[state.address()].may_create) number(state.created);
  const std::size_t first_local = state.frames.front().base;
  std::size_t items = 0;
  const auto stays_few = [&](std::size_t slot) {
    const Value& held = state.slots[slot];
    if (slot < first_local && held.is_compound()) items += kItemsOfACompound + held.items().size();
    return items <= kFewItems;
  };
  const bool is_small = pool_ != nullptr && visit_live_slots(code, state, stays_few);
  visit_live_slots(code, state, [&](std::size_t slot) {
    if (is_small || slot >= first_local) {
      passing_value(state.slots[slot]);
    } else {
      value(state.slots[slot]);
    }
    return true;
  });
  for (const Note& note : state.notes) {
    number(note.tag);
    number(note.key);
    number(zigzag(note.value));
  }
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

std::vector<std::size_t> live_slots(const Code& code, const MachineState& state) {
  std::vector<std::size_t> slots;
  visit_live_slots(code, state, [&](std::size_t slot) {
    slots.push_back(slot);
    return true;
  });
  return slots;
}

bool same_situation(const Code& code, const MachineState& left, const MachineState& right) {
  return left.frames == right.frames && left.states == right.states &&
         visit_live_slots(code, left, [&](std::size_t slot) {
           return identical(left.slots[slot], right.slots[slot]);
         });
}

std::string Decoder::text() {
  const std::size_t size = number();
  return {std::exchange(next_, next_ + size), size};
}

Value Decoder::compound(ValueKind kind, std::uint32_t tag) {
  Value result = Value::generate(kind, tag, number(), [&](std::size_t) { return value(); });
  if (is_sorted_kind(kind)) {
    std::vector<std::uint32_t>& order = result.edit().order;
    order.resize(number());
    for (std::uint32_t& entry : order) entry = index();
  }
  return result;
}

Value Decoder::value() {
  const std::uint64_t head = number();
  const std::uint64_t rest = head >> kFormBits;
  switch (static_cast<Form>(head % (1U << kFormBits))) {
    case Form::SmallInt:
      return Value::of_int(unzigzag(rest));
    case Form::Bool:
      return Value::of_bool(rest != 0);
    case Form::Pooled:
      return (*pool_)[static_cast<std::uint32_t>(rest)];
    default:
      return spelled(rest);
  }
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
  state.states.resize(number());
  for (StateIndex& one : state.states) one = index();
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
  state.slots.clear();
  state.notes.clear();
  if (state.condition != Condition::Alive) return;
  const FunctionCode& running = code.functions[code.instructions[state.address()].function];
  state.slots.resize(state.frames.back().base + running.local_count);
  visit_live_slots(code, state, [&](std::size_t slot) {
    state.slots[slot] = value();
    return true;
  });
  while (next_ != end_) state.notes.push_back({index(), number(), unzigzag(number())});
}

MachineState Decoder::state(const Code& code) {
  MachineState result;
  state(code, result);
  return result;
}

}  // namespace plateau::frontend
