// Bounds on a program's text, far above real use, that keep loading quick and its recursion safe.
#pragma once

#include <cstddef>

namespace plateau::frontend {

constexpr std::size_t kMaxFileBytes = std::size_t{8} << 20;
constexpr std::size_t kMaxProgramBytes = std::size_t{32} << 20;
constexpr std::size_t kMaxFiles = 10'000;
// Of statements and expressions together. Each link of `a + b + ...` or `else if` is one level.
constexpr std::size_t kMaxNesting = 1000;
constexpr std::size_t kMaxTypeDepth = 100;
constexpr std::size_t kMaxTypeParts = 10'000;          // With every alias written out.
constexpr std::size_t kMaxParamAssignments = 100'000;  // Of one test, before `assume` and `wise`.
constexpr std::size_t kMaxTests = 10'000;
constexpr std::size_t kMaxErrors = 50;

}  // namespace plateau::frontend
