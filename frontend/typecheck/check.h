// Resolves names, checks types and links tests, by the rules of P's compiler.
#pragma once

#include "frontend/parse/tree.h"
#include "frontend/source/reporter.h"
#include "frontend/typed_tree/program.h"

namespace plateau::frontend {

// Fills in `program`, whose sources are set. It is fit for use only if no error is reported.
void check_program(tree::Program& tree, Program& program, Reporter& reporter);

}  // namespace plateau::frontend
