// The parts of a trace as JSON: the same in a trace file, a result and a page.
#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "checker/terms/trace.h"

namespace plateau::report {

using Json = nlohmann::ordered_json;

// On one line. Bytes that are not UTF-8 are replaced, and all but ASCII is escaped.
std::string json_text(const Json& json);

// The object's text with one more field, a list, whose items come as text: as a tree, a long trace
// would take ten times the memory. The separator goes before each item.
std::string json_text_with_list(const Json& object, const std::string& key, std::size_t size,
                                const std::function<std::string(std::size_t)>& item_text,
                                const char* separator = "");

// The object with `file`, `line` and `column`, so far as the place has them.
Json with_place(Json object, const frontend::Place& place);

Json failure_json(const checker::Failure& failure);
Json effects_json(const std::vector<frontend::Effect>& effects);
Json step_json(const frontend::StepRecord& step);

// The object's text with the trace's `start`, and with its steps under the key.
std::string json_text_with_steps(Json object, const std::string& key, const checker::Trace& trace,
                                 const char* separator = "");

}  // namespace plateau::report
