// The texts of --invariant, checked against a program.
#pragma once

#include <string>
#include <vector>

#include "abstraction/terms/options.h"
#include "frontend/source/diagnostic.h"

namespace plateau::frontend {
struct Program;
}

namespace plateau::checker {

struct ParsedInvariants {
  std::vector<abstraction::Invariant> invariants;
  std::vector<frontend::Diagnostic> errors;
};

ParsedInvariants parse_invariants(const std::vector<std::string>& texts,
                                  const frontend::Program& program);

}  // namespace plateau::checker
