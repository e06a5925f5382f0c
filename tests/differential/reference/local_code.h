// One machine or monitor of a random program, and what a single statement does to it.
#pragma once

#include <absl/container/inlined_vector.h>

#include <array>
#include <cstdint>

#include "tests/differential/reference/flowchart.h"
#include "tests/differential/reference/program.h"

namespace plateau::reference {

struct Message {
  std::uint8_t event = 0;
  std::uint8_t value = 0;
};

// All but the queue. It has no padding, so equal instances have equal bytes.
struct Instance {
  bool operator==(const Instance&) const = default;

  std::uint16_t place = 0;
  std::uint16_t watchers = 0;  // A bit for each monitor that is attached to it.
  std::uint8_t type = 0;
  bool is_paused = false;  // Before the code at its place. Otherwise it is at an operation.
  std::array<std::uint8_t, kVariables> variables = {};
};

// Thrown by the step that is an error.
struct Failure {
  PartId culprit = 0;
};

// Starts the handler of a message.
void enter(const Flowchart& chart, Instance& instance, const Place::Branch& branch,
           Message message);

// Every outcome of the statement at the instance's place, which is no creation, halt or `receive`.
// A send or an announcement only works out its payload, and stays where it is.
absl::InlinedVector<Instance, 3> run_statement(const Flowchart& chart, const Instance& instance);

}  // namespace plateau::reference
