// The file of --trace. docs/traces.md describes its format.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/terms/trace.h"
#include "checker/trace/replay.h"

namespace plateau::report {

struct SavedTrace {
  checker::Setup setup;
  checker::Script script;
  std::optional<checker::Failure> failure;
};

struct TraceFile {
  std::vector<std::string> paths;  // Of the program, as they were given to `check`.
  std::vector<SavedTrace> traces;  // Never empty.
  std::optional<frontend::Dialect> dialect;
  std::vector<frontend::SourceFile> stubs;
};

// Both throw FileError.
void write_trace_file(const std::string& path, const std::vector<std::string>& program_paths,
                      const std::vector<const checker::Trace*>& traces);
TraceFile read_trace_file(const std::string& path);

}  // namespace plateau::report
