#include "frontend/interpret/state_bytes.h"

namespace plateau::frontend {
namespace {

constexpr unsigned kKindBits = 4;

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

void put_text(std::string& out, const std::string& text) {
  put_number(out, text.size());
  out += text;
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

void put_number(std::string& out, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) out += static_cast<char>(number | 0x80);
  out += static_cast<char>(number);
}

void put_value(std::string& out, const Value& value) {
  put_number(out, std::uint64_t{value.tag()} << kKindBits | static_cast<unsigned>(value.kind()));
  if (value.is_null()) return;
  if (value.kind() <= ValueKind::Event) return put_number(out, zigzag(value.integer()));
  if (value.kind() == ValueKind::Machine) return put_number(out, value.machine().id);
  if (value.kind() == ValueKind::String) return put_text(out, value.text());
  put_number(out, value.items().size());
  for (const Value& item : value.items()) put_value(out, item);
  if (!is_sorted_kind(value.kind())) return;
  put_number(out, value.contents().order.size());
  for (const std::uint32_t entry : value.contents().order) put_number(out, entry);
}

void put_state(std::string& out, const Code& code, const MachineState& state) {
  put_number(out, state.self->id);
  put_number(out, 2 * static_cast<unsigned>(state.condition) + (state.is_mid_block ? 1 : 0));
  if (state.condition == Condition::Halted || state.condition == Condition::Stuck) return;
  put_number(out, state.states.size());
  for (const StateIndex index : state.states) put_number(out, index);
  if (state.condition == Condition::Failed) {
    put_number(out, static_cast<unsigned>(state.failure.kind));
    put_number(out, state.failure.address);
    return put_text(out, state.failure.message);
  }
  for (std::size_t frame = 0; frame < state.frames.size(); ++frame) {
    if (!is_finished(code, state, frame)) put_number(out, state.frames[frame].address + 1);
  }
  put_number(out, 0);
  if (code.facts[state.address()].may_create) put_number(out, state.created);
  visit_live_slots(code, state, [&](std::size_t slot) {
    put_value(out, state.slots[slot]);
    return true;
  });
  for (const Note& note : state.notes) {
    put_number(out, note.tag);
    put_number(out, note.key);
    put_number(out, zigzag(note.value));
  }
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

std::uint64_t Decoder::number() {
  std::uint64_t result = 0;
  for (unsigned shift = 0;; shift += 7) {
    const auto byte = static_cast<unsigned char>(*next_++);
    result |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return result;
  }
}

std::string Decoder::text() {
  const std::size_t size = number();
  return {std::exchange(next_, next_ + size), size};
}

Value Decoder::compound(ValueKind kind, std::uint32_t tag) {
  std::vector<Value> items(number());
  for (Value& item : items) item = value();
  Value result = Value::compound(kind, std::move(items), tag);
  if (is_sorted_kind(kind)) {
    std::vector<std::uint32_t>& order = result.edit().order;
    order.resize(number());
    for (std::uint32_t& entry : order) entry = index();
  }
  return result;
}

Value Decoder::value() {
  const std::uint64_t head = number();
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
  control(code, result);
  slots(code, result);
  return result;
}

}  // namespace plateau::frontend
