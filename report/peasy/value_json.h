#pragma once

#include <string_view>

#include "report/trace/trace_json.h"

namespace plateau::report {

// A value as a trace spells it, as a tree that the viewer can search by field: tuples and maps are
// objects, seqs and sets are lists. One that the trace has cut short stays a string.
Json value_json(std::string_view spelling);

}  // namespace plateau::report
