// The loops, functions and updates whose effect can be cached by the values that they read.
//
// A region runs from its start until it leaves its loop, or comes to an instruction that is not
// quiet: one that returns, fails, rests or moves the state machine, or calls a function that may do
// more than compute, return or fail.
//
// An update of a variable is a region of one instruction. It is worth caching because the result
// is then shared, and need not be copied and pooled again.
#pragma once

#include <cstdint>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

constexpr std::size_t kMostRegionSlots = 96;
// How deep the calls of a quiet function can be nested.
constexpr std::uint32_t kMaxQuietCalls = 32;

// A set of slots of one function, and perhaps some more: several may share a bit.
using SlotMask = std::uint64_t;
constexpr unsigned kVariableBits = 40;
constexpr SlotMask kVariableMask = (SlotMask{1} << kVariableBits) - 1;

// For an operand of the instruction at the address.
SlotMask mask_of(const Code& code, Address address, Operand operand);

struct Region {
  struct Slot {
    Operand operand;
    SlotMask bit = 0;
  };

  Address start = 0;
  Address end = 0;  // Past its last instruction, or for a function that of the code.
  bool is_update = false;
  std::vector<Slot> inputs;   // What it reads or may write, if that is live at the start.
  std::vector<Slot> written;  // Without the locals that nobody reads afterwards.
  SlotMask mask = 0;          // Of both.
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
