// Bounds on a running program, far above real use. Past one there is no proof, and no bug either.
#pragma once

#include <cstddef>
#include <cstdint>

namespace plateau::frontend {

constexpr std::size_t kMaxCallDepth = 20'000;
constexpr std::size_t kMaxPushedStates = 1000;
constexpr std::uint64_t kMaxValueWeight = 1'000'000;  // Values within one value.
constexpr std::uint32_t kMaxValueDepth = 200;
constexpr std::size_t kMaxMachines = 10'000;         // In one run, and from one creator.
constexpr std::size_t kMaxCreationDepth = 1000;      // Of creators that were created.
constexpr std::uint64_t kMaxWork = 50'000'000;       // Instructions between two resting points.
constexpr std::uint64_t kMaxStepWork = 200'000'000;  // Over all the choices of one step.
constexpr std::size_t kMaxStepPaths = 1'000'000;

constexpr std::uint64_t kTransferWork = 2;  // Of a call, a return or a transition.

// P's own limit: a wider `choose` is an error in the program.
constexpr std::int64_t kMaxChoiceWidth = 10'000;

}  // namespace plateau::frontend
