#pragma once

#include <optional>

#include "abstraction/terms/options.h"
#include "engine/reduction/reduction.h"

namespace plateau::abstraction {

inline std::optional<engine::Reductions> reductions_of(const Options& options) {
  if (!options.uses("lone-steps")) return std::nullopt;
  // A dropped message takes no room, so a bug found with it may need a greater bound than was asked
  // for.
  return engine::Reductions{options.uses("strides"), options.uses("persistent-sets"),
                            options.uses("ignored-messages") && !options.bound,
                            options.uses("observed-steps"), options.uses("commuting-observations")};
}

}  // namespace plateau::abstraction
