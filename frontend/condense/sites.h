// The places in the reduced code at which values can be condensed.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

// `choose(n)`, with what is added to it at once.
struct DrawSite {
  Address last = 0;              // Of the instruction that has the drawn value as its result.
  std::int64_t least_width = 0;  // A narrower choice is not worth it.
  bool seeks_fresh = false;      // `while (v in s) v = v + choose(n);`
};

// An instruction on a variable that only ever gains keys, and is only ever asked for one key.
struct HistorySite {
  std::uint32_t history = 0;
  Operand variable;
  Operand key;
  bool asks = false;  // The outcome depends on whether the key is there.
};

struct Sites {
  absl::flat_hash_map<Address, DrawSite> draws;  // By the choice.
  std::vector<Address> counters;                 // Each adds a positive constant. Ascending.
  absl::flat_hash_map<Address, HistorySite> histories;
  std::uint32_t history_count = 0;
};

Sites find_sites(const Code& code);

}  // namespace plateau::frontend
