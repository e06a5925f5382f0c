// The assignments that a parameterised test stands for, chosen and named as P does.
#pragma once

#include <string>
#include <vector>

#include "frontend/typecheck/context.h"

namespace plateau::frontend {

struct Assignment {
  std::string suffix;        // Of the test's name.
  std::vector<Expr> values;  // One for each of the program's params.
};

// One, with no suffix, for a test without parameters. None after an error, or if `assume` rules
// out all.
std::vector<Assignment> assignments_of(Context& context, const tree::Test& test);

}  // namespace plateau::frontend
