// The parts of a trace as JSON: the same in a trace file, a result and a page.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "cli/trace/trace.h"

namespace plateau::cli {

using Json = nlohmann::ordered_json;

// On one line. Bytes that are not UTF-8 are replaced, and all but ASCII is escaped.
std::string json_text(const Json& json);

// The object with `file`, `line` and `column`, so far as the place has them.
Json with_place(Json object, const frontend::Place& place);

Json failure_json(const Failure& failure);
Json effects_json(const std::vector<frontend::Effect>& effects);
Json step_json(const frontend::StepRecord& step);
Json steps_json(const Trace& trace);

}  // namespace plateau::cli
