// Finds where a payload may differ from its event's type. Only an event in a variable allows that.
#pragma once

#include <vector>

#include "frontend/typed_tree/program.h"

namespace plateau::frontend {

struct LoosePayloads {
  bool exist = false;
  std::vector<bool> events;  // Their payloads may be Misfits.
  std::vector<bool> types;   // Tuples whose fields may be.
};

// A helper that passes on both the event and the payload it was given is judged by its calls.
LoosePayloads find_loose_payloads(const Program& program);

}  // namespace plateau::frontend
