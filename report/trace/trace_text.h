// A trace in words. Only write_trace_text makes its result safe for a terminal.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "checker/terms/trace.h"
#include "support/text/sink.h"

namespace plateau::report {

// "sends Ping(3) to Server(1)"
std::string step_in_words(const frontend::StepRecord& step);

// What it changed, printed and entered.
std::vector<std::string> step_effects(const frontend::StepRecord& step);

// "main.p:12:5: assertion failed: ..."
std::string failure_in_words(const checker::Failure& failure);

// The steps, then the machines as they end. Past most_steps, the middle is left out.
void write_trace_text(const TextSink& out, const checker::Trace& trace, std::size_t most_steps);

}  // namespace plateau::report
