// Checks the claim that a run ends in a trap, by a search and a closure from its last state.
#pragma once

#include <cstdint>

#include "checker/liveness/cooling_model.h"
#include "checker/trace/replay.h"

namespace plateau::checker {

enum class TrapStatus : std::uint8_t { Confirmed, Refuted, Undecided };

// For a run in which the monitor is hot. Gives up after about `allowance` units of work, and adds
// those that it took to `work`. Throws engine::OutOfBudget.
TrapStatus check_trap(const Subject& subject, const frontend::Execution& execution,
                      std::size_t monitor, PastAssumedCount past_count, std::uint64_t allowance,
                      engine::Budget& budget, std::uint64_t& work);

// What a trap that cannot be told again within a limited effort is taken for.
enum class InDoubt : std::uint8_t { Trust, Misfit };

// As replay(), and checks the script's claim of a trap, if it has one.
Replay replay_and_check(const Subject& subject, const Script& script, InDoubt in_doubt,
                        engine::Budget& budget);

}  // namespace plateau::checker
