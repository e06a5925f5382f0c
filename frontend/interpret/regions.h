// The loops and functions whose effect can be cached by the values that they read.
//
// A region runs from its start until it leaves its loop, or comes to an instruction that is not
// quiet: one that returns, fails, rests or moves the state machine, or calls a function that may do
// more than compute, return or fail.
#pragma once

#include <cstdint>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

// How deep the calls of a quiet function can be nested.
constexpr std::uint32_t kMaxQuietCalls = 32;

struct Region {
  Address start = 0;
  Address end = 0;  // Past a loop's last instruction.
  bool is_loop = false;
  std::vector<Operand> inputs;   // What it reads or may write, if that is live at the start.
  std::vector<Operand> written;  // Without the locals that nobody reads afterwards.
};

struct Regions {
  bool is_quiet(const Instruction& instruction) const;

  std::vector<bool> quiet_functions;
  std::vector<Region> worth_caching;
};

// In time linear in the size of the code.
Regions find_regions(const Code& code);

inline bool is_live(const Facts& facts, Operand slot) {
  return (slot.space == Space::Local ? facts.live_locals : facts.live_variables)
      .contains(slot.index);
}

}  // namespace plateau::frontend
