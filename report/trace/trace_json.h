// The parts of a trace as JSON: the same in a trace file, a result and a page.
#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "checker/terms/trace.h"
#include "support/text/sink.h"

namespace plateau::report {

using Json = nlohmann::ordered_json;

// On one line. Bytes that are not UTF-8 are replaced, and all but ASCII is escaped.
std::string json_text(const Json& json);

// The object with one more field, a list, whose items are written one at a time.
void write_json_with_list(const TextSink& out, const Json& object, const std::string& key,
                          std::size_t size, const std::function<void(std::size_t)>& write_item,
                          const char* separator = "");

// The object with `file`, `line` and `column`, so far as the place has them.
Json with_place(Json object, const frontend::Place& place);

Json failure_json(const checker::Failure& failure);
Json effects_json(const std::vector<frontend::Effect>& effects);
Json step_json(const frontend::StepRecord& step);

// The object with the trace's `start`, and with its steps under the key. The separator goes before
// each step.
void write_json_with_steps(const TextSink& out, Json object, const std::string& key,
                           const checker::Trace& trace, const char* separator = "");

}  // namespace plateau::report
