// Where choices alone make too many runs, each gets a usual answer, and any other costs a delay.
#pragma once

#include <cstdint>
#include <map>

#include "checker/trace/run.h"
#include "frontend/source/position.h"

namespace plateau::checker {

// By the place of the choice: whether it is the last value. If not, or if absent, it is the first.
using UsualAnswers = std::map<frontend::Position, bool>;

// Those with which the run without a delay passes the most code, as far as changing one at a time
// finds. A fixed rule might lose every message, or fire no timer. Adds its work.
UsualAnswers find_usual_answers(const Subject& subject, const engine::Budget& budget,
                                std::uint64_t& work);

}  // namespace plateau::checker
