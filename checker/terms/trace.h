// A run in the program's own terms, with all that is needed to run it again.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "frontend/bytecode/error.h"
#include "frontend/simulate/record.h"
#include "frontend/source/sources.h"
#include "frontend/typed_tree/dialect.h"

namespace plateau::checker {

struct Failure {
  std::string kind;  // A word of frontend::ErrorKind, "invariant" or "trap".
  std::string message;
  std::string machine;
  std::string state;
  frontend::Place place;
  std::vector<std::string> cooling_events;  // For a trap: those that could have cooled the spec.

  // The same fault, whatever the values in its message.
  bool is_like(const Failure& other) const { return kind == other.kind && place == other.place; }
};

// What decides, beside the program, how a run goes and whether it fails.
struct Setup {
  std::string test;
  bool is_main = false;  // The test is that of --main, and has the machine's name.
  bool fail_on_spin = false;
  std::vector<std::string> invariants;
  std::optional<frontend::Dialect> dialect;  // If it was chosen.
  std::vector<frontend::SourceFile> stubs;
};

struct Birth {
  std::size_t step = 0;  // From 1; 0 for the machines that are there at the start.
  frontend::MachineSnapshot machine;
};

struct Trace {
  Setup setup;
  std::vector<frontend::Effect> start;
  std::vector<frontend::StepRecord> steps;
  std::optional<Failure> failure;
  std::optional<std::string> hot_spec;  // One that is hot at the end; for a trap, that one.
  std::optional<std::size_t>
      repeats_from;  // The steps from this index on are one fair round of a trap.
  std::size_t longest_queue = 0;
  std::vector<Birth> births;
  frontend::Snapshot end;
};

}  // namespace plateau::checker
