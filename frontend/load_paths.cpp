// The part of frontend/load.h that touches the file system.
#include "frontend/load.h"

#include <utility>

#include "frontend/project/inputs.h"

namespace plateau::frontend {

Loaded load(const std::vector<std::string>& paths) {
  Inputs inputs = gather_inputs(paths.empty() ? std::vector<std::string>{"."} : paths);
  Loaded loaded = inputs.errors.empty() ? load_texts(std::move(inputs.files))
                                        : Loaded{.errors = std::move(inputs.errors)};
  loaded.warnings.insert(loaded.warnings.begin(), inputs.warnings.begin(), inputs.warnings.end());
  return loaded;
}

}  // namespace plateau::frontend
