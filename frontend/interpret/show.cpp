#include "frontend/interpret/show.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "frontend/value/collections.h"
#include "frontend/value/misfit.h"

namespace plateau::frontend {
namespace {

constexpr std::size_t kMaxShownBytes = 2000;

class ValuePrinter {
 public:
  ValuePrinter(std::string& out, const Code& code, bool as_source)
      : out_(out), code_(code), as_source_(as_source) {}

  void print(const Value& value) {
    switch (value.kind()) {
      case ValueKind::Null:
        return put("null");
      case ValueKind::Bool:
        if (as_source_) return put(value.truth() ? "true" : "false");
        return put(value.truth() ? "True" : "False");
      case ValueKind::Int:
        return print_int(value);
      case ValueKind::Float:
        return print_float(value.real());
      case ValueKind::Event:
        return put(code_.events[value.integer()].name);
      case ValueKind::Machine:
        return put(value.machine().name);
      case ValueKind::String:
        return as_source_ ? print_quoted(value.text()) : put(value.text());
      case ValueKind::Tuple:
        return print_tuple(as_sent(code_.field_names, value));
      case ValueKind::Misfit:
        return value.items().empty() ? put("nothing") : print(value.items().front());
      case ValueKind::Seq:
        return print_collection(value, "[", "]");
      case ValueKind::Set:
      case ValueKind::Map:
        return print_collection(value, "{", "}");
    }
  }

 private:
  void put(std::string_view text) { out_ += text; }

  // Writes an ellipsis if there is no room for more.
  bool cut_short() {
    if (!as_source_ || out_.size() < kMaxShownBytes) return false;
    put("...");
    return true;
  }

  void print_int(const Value& value) {
    if (as_source_ && value.tag() != 0 && value.tag() <= code_.enums.size()) {
      for (const EnumElement& element : code_.enums[value.tag() - 1].elements) {
        if (element.value == value.integer()) return put(element.name);
      }
    }
    put(std::to_string(value.integer()));
  }

  void print_float(double number) {
    if (std::isnan(number)) return put("NaN");
    std::array<char, 32> digits{};
    const char* end = std::to_chars(digits.begin(), digits.end(), number).ptr;
    const std::string_view text(digits.data(), end - digits.data());
    put(text);
    if (as_source_ && text.find_first_not_of("-0123456789") == std::string_view::npos) put(".0");
  }

  void print_quoted(const std::string& text) {
    put("\"");
    for (const char byte : text) {
      const bool inside_character = (byte & 0xc0) == 0x80;
      if (!inside_character && cut_short()) break;
      if (byte == '"' || byte == '\\') put("\\");
      out_ += byte;
    }
    put("\"");
  }

  void print_tuple(const Value& tuple) {
    const std::vector<std::string>& names = code_.field_names[tuple.tag()];
    put("(");
    for (std::size_t i = 0; i < tuple.items().size(); ++i) {
      if (i > 0) put(", ");
      if (cut_short()) break;
      if (!names.empty()) put(names[i] + " = ");
      print(tuple.items()[i]);
    }
    put(tuple.items().size() == 1 ? ",)" : ")");
  }

  // In sorted order, so that text does not reveal the order of insertion.
  void print_collection(const Value& collection, std::string_view open, std::string_view close) {
    put(open);
    for (std::size_t entry = 0; entry < entry_count(collection); ++entry) {
      if (entry > 0) put(", ");
      if (cut_short()) break;
      print(entry_key(collection, entry));
      if (collection.kind() != ValueKind::Map) continue;
      put(" -> ");
      print(collection.items()[item_of_entry(collection, entry)]);
    }
    put(close);
  }

  std::string& out_;
  const Code& code_;
  bool as_source_;
};

}  // namespace

std::string show(const Code& code, const Value& value) {
  std::string text;
  ValuePrinter(text, code, true).print(value);
  return text;
}

void append_formatted(std::string& out, const Code& code, const Value& value) {
  ValuePrinter(out, code, false).print(value);
}

std::string show_payload(const Code& code, const Value& payload) {
  return payload.is_null() ? "" : show(code, payload);
}

std::string show_states(const Code& code, const MachineState& state) {
  std::string text;
  for (const StateIndex index : state.states) {
    if (!text.empty()) text += " > ";
    text += machine_of(code, state).states[index].name;
  }
  return text;
}

Failure unfinished(const Code& code, const MachineState& state) {
  const Instruction& next = code.instructions[state.address()];
  if (next.op == Op::Wait) {
    return {ErrorKind::HotMonitor,
            "the run ends with " + state.self->name + " in hot state " + show_states(code, state),
            state.address()};
  }
  std::string events;
  for (const ReceiveTarget& one : code.receives[next.detail]) {
    if (one.event == kHaltEvent && !events.empty()) continue;
    events += (events.empty() ? "" : " or ") + code.events[one.event].name;
  }
  return {ErrorKind::Deadlock,
          "deadlock: the run ends with " + state.self->name + " waiting to receive " + events,
          state.address()};
}

}  // namespace plateau::frontend
