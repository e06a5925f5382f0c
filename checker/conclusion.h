// Makes the result of a test from a search that is over, and from what its tactics have found.
#pragma once

#include <optional>
#include <string>

#include "checker/effort/portfolio.h"
#include "checker/inquiry.h"

namespace plateau::checker {

// May free the model. If a failing run did not replay, answers with the reason: the result is then
// not to be reported as it stands.
[[nodiscard]] std::optional<std::string> conclude(Inquiry& inquiry, Portfolio& portfolio);

Stop stop_for(engine::StopReason reason);

}  // namespace plateau::checker
