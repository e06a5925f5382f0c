// Stubs: bodies in P for foreign functions, and definitions for foreign types, in files of their
// own.
#pragma once

#include <string>

#include "frontend/parse/tree.h"

namespace plateau::frontend {

// Puts each stub in the place of the declaration that it stands in for. The stub files' other
// declarations stay, as helpers.
void apply_stubs(tree::Program& tree, const Sources& sources);

// A file of stubs for all the functions that still have no body.
std::string stub_skeleton(const tree::Program& tree);

}  // namespace plateau::frontend
