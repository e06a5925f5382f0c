// Finds and reads the files of a program.
#pragma once

#include <string>
#include <vector>

#include "frontend/source/diagnostic.h"
#include "frontend/source/sources.h"

namespace plateau::frontend {

struct Inputs {
  std::vector<SourceFile> files;  // Each once, in a repeatable order, not yet decoded.
  std::vector<Diagnostic> errors;
  std::vector<Diagnostic> warnings;
};

// Each path is a .p file, a .pproj file or a folder. Each of the stubs is a .p file.
Inputs gather_inputs(const std::vector<std::string>& paths,
                     const std::vector<std::string>& stubs = {});

}  // namespace plateau::frontend
