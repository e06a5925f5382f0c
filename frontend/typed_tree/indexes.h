// A checked program names everything by its index in one of Program's lists.
#pragma once

#include <cstdint>

namespace plateau::frontend {

using TypeIndex = std::uint32_t;
using EnumIndex = std::uint32_t;
using EventIndex = std::uint32_t;
using InterfaceIndex = std::uint32_t;
using MachineIndex = std::uint32_t;  // Of a machine or a spec.
using FunctionIndex = std::uint32_t;
using StateIndex = std::uint32_t;  // Within one machine.

// Every program has these two events.
constexpr EventIndex kNullEvent = 0;
constexpr EventIndex kHaltEvent = 1;

}  // namespace plateau::frontend
