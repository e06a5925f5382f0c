// P text to a checked program.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "frontend/source/diagnostic.h"
#include "frontend/source/sources.h"
#include "frontend/typed_tree/program.h"

namespace plateau::frontend {

struct Loaded {
  std::shared_ptr<const Program> program;  // Null exactly when there are errors.
  std::vector<Diagnostic> errors;
  std::vector<Diagnostic> warnings;
};

// Each path is a .p file, a .pproj file or a folder. No path means the current folder.
Loaded load(const std::vector<std::string>& paths);

// The same for files in memory. Each text is decoded as a file's bytes would be.
Loaded load_texts(std::vector<SourceFile> files);

// One file, named "main.p".
Loaded load_text(std::string text);

}  // namespace plateau::frontend
