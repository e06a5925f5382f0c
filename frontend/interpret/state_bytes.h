// States and values as short byte strings. A state's string holds only what is live in it, so that
// equal situations get equal strings.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/interpret/identities.h"
#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

void put_number(std::string& out, std::uint64_t number);
void put_value(std::string& out, const Value& value);
void put_state(std::string& out, const Code& code, const MachineState& state);

std::vector<std::size_t> live_slots(const Code& code, const MachineState& state);

// Whether two live states of one machine agree on all that is live in the code. Quick if not.
bool same_situation(const Code& code, const MachineState& left, const MachineState& right);

class Decoder {
 public:
  Decoder(std::string_view bytes, const Identities& identities)
      : next_(bytes.data()), end_(next_ + bytes.size()), identities_(identities) {}

  std::uint64_t number();
  Value value();
  std::string_view rest() const { return {next_, end_}; }

  // Without its slots, which is quicker.
  void control(const Code& code, MachineState& state);
  // After control(). What was dead is null.
  void slots(const Code& code, MachineState& state);
  MachineState state(const Code& code);

 private:
  std::uint32_t index() { return static_cast<std::uint32_t>(number()); }
  std::string text();
  Value compound(ValueKind kind, std::uint32_t tag);

  const char* next_;
  const char* end_;
  const Identities& identities_;
};

}  // namespace plateau::frontend
