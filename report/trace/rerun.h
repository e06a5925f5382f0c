// A saved trace that has been run again, and what came of it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/terms/loading.h"
#include "checker/trace/replay.h"

namespace plateau::report {

struct Rerun {
  checker::Replay replay;
  std::optional<checker::Failure> recorded;
  checker::Loading loading;
  std::vector<std::string> warnings;
};

// Whether the run fails as it did before. The failing line may have moved, or its message changed.
bool recurs(const Rerun& rerun);

std::string_view verdict_of(const Rerun& rerun);  // "unsafe", "passed" or "invalid".
std::string summary(const Rerun& rerun);
int exit_code(const Rerun& rerun);

}  // namespace plateau::report
