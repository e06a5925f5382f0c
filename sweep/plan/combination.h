// One choice from each axis of a matrix, and its check against a program.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "sweep/config/config.h"
#include "sweep/plan/job.h"

namespace plateau::frontend {
struct Loaded;
}

namespace plateau::sweep {

// By option. Those that are left out, by null, false or an empty list, are absent.
using Combination = std::map<std::string, const JsonValue*>;

std::vector<Combination> combinations_of(const Settings& settings);

JobOptions options_of(const Combination& combination);

// Finds now what `check` would refuse later, unless the entry expects the verdict `invalid`.
class CombinationChecker {
 public:
  CombinationChecker(const ProgramEntry& entry, const frontend::Loaded& loaded, Mistakes& mistakes)
      : entry_(entry), loaded_(loaded), mistakes_(mistakes) {}

  // The names of the tests that it selects. One empty name if it can select none.
  std::vector<std::string> tests_of(const Combination& combination);

 private:
  void check_invariants(const JsonValue& invariants);
  void refuse(std::size_t offset, const std::string& cause);

  const ProgramEntry& entry_;
  const frontend::Loaded& loaded_;
  Mistakes& mistakes_;
  std::set<const JsonValue*> checked_invariants_;
};

}  // namespace plateau::sweep
