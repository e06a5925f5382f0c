// The parts of the report that set times against each other. Each is empty if it has no data.
#pragma once

#include <string>
#include <vector>

#include "sweep/results/series.h"

namespace plateau::sweep {

std::string render_proof_cost(const std::vector<Experiment>& experiments);
std::string render_speed_up(const std::vector<Experiment>& experiments);

}  // namespace plateau::sweep
