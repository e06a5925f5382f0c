// What a result says, in plain text that is not yet escaped. The terminal and the page share it.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"

namespace plateau::report {

// One sentence: exactly what the verdict covers.
std::string summary(const checker::TestResult& result);

struct Section {
  std::string text;
  std::vector<std::string> items;  // In the program's terms. With any, the text is their heading.
};

// The dialect, unless it is the default, and the stubs.
std::vector<Section> explanation(const checker::Loading& loading);

// All the rest, apart from warnings, rounds and the trace.
std::vector<Section> explanation(const checker::TestResult& result);

// "52 states, 0.001 s, 5 MB, 2 threads"
std::string cost_in_words(const checker::TestResult& result);

}  // namespace plateau::report
