// Lets comparisons come out either way, so that what they compare decides nothing any more.
// The blurred code has every run of the plain one, and more: docs/data.md has the argument.
#pragma once

#include <span>
#include <vector>

#include "frontend/analyse/flow_graph.h"

namespace plateau::frontend {

// By address: the comparisons and `in` tests, apart from those in the condition of a loop.
std::vector<bool> find_blurrable(const Code& code);

// Makes each a choice. A spec cannot choose, so one with such a comparison is left as it is, unless
// it cannot fail: then it observes nothing, and is always hot if it could get hot.
void blur(Code& code, const FlowGraph& graph, std::span<const Address> comparisons);

// Whether the second code, which is blurred, does without a sum, a choice of a number or an
// insertion that the first needs. Both are reduced.
bool has_less_data(const Code& exact, const Code& blurred);

}  // namespace plateau::frontend
