// What a check has exercised, and what it guarantees short of a proof, in plain text.
#pragma once

#include <string>
#include <vector>

#include "checker/terms/result.h"
#include "report/wording/wording.h"

namespace plateau::report {

// "Runs reached 5 of 6 states, 7 of 9 handlers and 2 of 2 assertions."
std::string coverage_in_words(const checker::Coverage& coverage);

// One list for each reach that has any, with what was never reached first.
std::vector<Section> scenario_lists(const checker::TestResult& result);
// Of the states, handlers and assertions with this reach.
std::vector<Section> coverage_lists(const checker::TestResult& result, checker::Reach reach);

// "No run with up to 3 delays fails."
std::string guarantee_in_words(const checker::DelayCoverage& delays);

}  // namespace plateau::report
