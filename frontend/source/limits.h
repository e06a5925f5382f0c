// Bounds on a program's text, far above real use, that keep loading quick and its recursion safe.
#pragma once

#include <cstddef>

namespace plateau::frontend {

constexpr std::size_t kMaxFileBytes = std::size_t{8} << 20;
constexpr std::size_t kMaxProgramBytes = std::size_t{16} << 20;
constexpr std::size_t kMaxTokens = 2'000'000;  // In all files.
constexpr std::size_t kMaxFiles = 10'000;
constexpr std::size_t kMaxFolderEntries = 200'000;  // Looked at in search of files.
constexpr std::size_t kMaxNameLength = 1000;
constexpr std::size_t kMaxOpenBrackets = 256;
// Of statements and expressions together. Each link of `a + b + ...` or `else if` is one level.
constexpr std::size_t kMaxNesting = 1000;
constexpr std::size_t kMaxDefinitionDepth = 256;  // Of a type or a module, through its names.
constexpr std::size_t kMaxTypeParts = 10'000;     // With every alias written out.
constexpr std::size_t kMaxDeclaredMachines = 2000;
constexpr std::size_t kMaxFunctions = 100'000;
constexpr std::size_t kMaxParamAssignments = 100'000;  // Of one test, before `assume` and `wise`.
constexpr std::size_t kMaxTests = 10'000;
constexpr std::size_t kMaxLinkingSteps = 20'000'000;  // To work out all modules and tests.
constexpr std::size_t kMaxErrors = 50;

}  // namespace plateau::frontend
