// The reductions and abstractions that can be turned off one by one. docs/commands.md says what
// each is, and where its argument stands.
#pragma once

#include <array>
#include <string_view>

#include "frontend/bytecode/techniques.h"

namespace plateau::checker {

// clang-format off
constexpr auto kTechniques = std::to_array<std::string_view>({
    "lone-steps",
    frontend::kForgottenOrder,
    frontend::kUnreadFields,
    "saturation",
    "strides",
    "persistent-sets",
    "ignored-messages",
    "observed-steps",
    "commuting-observations",
    frontend::kNarrowedChoices,
    frontend::kSymbolicDraws,
    frontend::kShiftedCounters,
    frontend::kForgottenHistories,
    frontend::kBlurredComparisons,
    "novelty",
    "delay-bounding",
});
// clang-format on

}  // namespace plateau::checker
