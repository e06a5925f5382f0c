// One recursive-descent grammar for today's P and P 1.
#pragma once

#include <optional>

#include "frontend/parse/tree.h"
#include "frontend/source/reporter.h"
#include "frontend/source/sources.h"

namespace plateau::frontend {

// Nothing if errors have left holes in the tree. The tree points into the sources.
std::optional<tree::Program> parse_program(const Sources& sources, Reporter& reporter);

}  // namespace plateau::frontend
