// Reads the XML of a .pproj file.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/source/diagnostic.h"
#include "frontend/source/sources.h"

namespace plateau::frontend {

struct ProjectEntry {
  std::string path;  // Relative to the project's folder, with forward slashes.
  Position position;
};

struct ProjectFile {
  std::vector<ProjectEntry> inputs;
  std::vector<ProjectEntry> includes;
  std::optional<Diagnostic> error;
};

// `source` holds the one file, decoded.
ProjectFile parse_project_file(const Sources& source);

}  // namespace plateau::frontend
