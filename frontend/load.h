// P text to a checked program.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/budget.h"
#include "frontend/source/diagnostic.h"
#include "frontend/source/sources.h"
#include "frontend/typed_tree/program.h"

namespace plateau::frontend {

struct LoadOptions {
  std::optional<Dialect> dialect;          // By default, the syntax decides.
  std::vector<std::string> stubs;          // Paths.
  std::vector<SourceFile> saved_stubs;     // Those whose text is at hand.
  const engine::Budget* budget = nullptr;  // Once it has stopped, loading throws OutOfBudget.
};

struct Loaded {
  std::shared_ptr<const Program> program;  // Null exactly when there are errors.
  std::vector<Diagnostic> errors;
  std::vector<Diagnostic> warnings;  // And notes.
};

// Each path is a .p file, a .pproj file or a folder. No path means the current folder.
Loaded load(const std::vector<std::string>& paths, const LoadOptions& options = {});

// The same for files in memory, after these warnings. Each text is decoded as a file's bytes would
// be.
Loaded load_texts(std::vector<SourceFile> files, const LoadOptions& options = {},
                  std::vector<Diagnostic> warnings = {});

// One file, named "main.p".
Loaded load_text(std::string text);

}  // namespace plateau::frontend
