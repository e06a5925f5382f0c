// An operation or a choice that cannot be made fails as soon as it is reached, by a thrown Failure.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

[[noreturn]] void fail_here(const MachineState& state, ErrorKind kind, std::string message);

// Before one more of something is added to the count.
void check_limit(const MachineState& state, std::size_t count, std::size_t limit, const char* what);

// How many values `choose` has in an int or a collection.
std::int64_t alternatives(const Value& range);

// For a machine that has just come to rest.
void check_operation(const Code& code, MachineState& state);

}  // namespace plateau::frontend
