// Finds the files that a configuration names.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "sweep/config/document.h"

namespace plateau::sweep {

struct PathContext {
  std::string configuration_path;
  std::map<std::string, std::string> variables;  // These go before those of the environment.
};

struct PathMatch {
  std::string path;  // Absolute.
  std::string name;  // Relative to where the pattern starts.
};

// A pattern starts at the configuration's folder, or at the folder in a leading ${VARIABLE}, and
// may use *, ?, [...] and **. The matches are sorted. Throws Mistake if there is none.
std::vector<PathMatch> expand_path(const JsonValue& pattern, const PathContext& context);

}  // namespace plateau::sweep
