// The part of frontend/load.h that touches the file system.
#include "frontend/load.h"

#include <utility>

#include "frontend/project/inputs.h"

namespace plateau::frontend {

Loaded load(const std::vector<std::string>& paths, const LoadOptions& options) {
  Inputs inputs =
      gather_inputs(paths.empty() ? std::vector<std::string>{"."} : paths, options.stubs);
  if (!inputs.errors.empty())
    return {nullptr, std::move(inputs.errors), std::move(inputs.warnings)};
  return load_texts(std::move(inputs.files), options, std::move(inputs.warnings));
}

}  // namespace plateau::frontend
