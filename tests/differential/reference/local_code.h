// One machine of a random program, and the code that it runs between two operations.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "tests/differential/reference/flowchart.h"
#include "tests/differential/reference/program.h"

namespace plateau::reference {

constexpr int kLongestQueue = 16;

struct Message {
  std::uint8_t event = 0;
  std::uint8_t value = 0;
};

// Has no padding and keeps unused messages zero, so equal instances have equal bytes.
struct Instance {
  std::uint16_t place = 0;
  std::uint8_t type = 0;
  std::uint8_t self = 0;  // As a reference. 0 if there is no such instance yet.
  std::uint8_t length = 0;
  std::array<std::uint8_t, kVariables> variables = {};
  std::array<Message, kLongestQueue> queue = {};
};

// Thrown by the step that is an error.
struct Failure {
  PartId culprit = 0;
};

// Thrown by a loop that holds no operation. The generator writes none, but removing a part can.
struct Spin {};

// Every value that the expression can have.
std::vector<std::uint8_t> values_of(const Statement& statement, const Instance& instance);

// Runs to the next operation, wait or failed assumption, in every way that the choices allow.
std::vector<Instance> run_local_code(const Flowchart& chart, const Instance& instance);

}  // namespace plateau::reference
