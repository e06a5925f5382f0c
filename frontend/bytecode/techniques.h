// The names of the reductions of data. docs/data.md describes them.
#pragma once

#include <string_view>

namespace plateau::frontend {

constexpr std::string_view kForgottenOrder = "forgotten-order";
constexpr std::string_view kUnreadFields = "unread-fields";
constexpr std::string_view kNarrowedChoices = "narrowed-choices";
constexpr std::string_view kSymbolicDraws = "symbolic-draws";
constexpr std::string_view kShiftedCounters = "shifted-counters";
constexpr std::string_view kForgottenHistories = "forgotten-histories";
constexpr std::string_view kBlurredComparisons = "blurred-comparisons";

}  // namespace plateau::frontend
