// What the user has asked for.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "checker/checker.h"
#include "checker/limits/watchdog.h"
#include "frontend/load.h"
#include "frontend/source/diagnostic.h"
#include "report/files/result_files.h"

namespace plateau::cli {

struct CheckRequest {
  std::vector<std::string> paths;
  frontend::LoadOptions load;
  std::optional<std::string> testcase;
  std::optional<std::string> main;
  bool list_tests = false;
  std::vector<std::string> invariants;
  checker::CheckOptions options;

  bool json = false;
  bool verbose = false;
  report::ResultFiles files;
  std::vector<std::string> ignored_flags;  // Of `p check`.
};

struct ReplayRequest {
  std::string trace_file;
  std::vector<std::string> paths;
  frontend::LoadOptions load;  // What is left out is as in the trace.

  std::optional<std::string> testcase;
  bool json = false;
  std::optional<std::string> html_file;
};

// Thrown when a request cannot be carried out at all. The verdict is `invalid`.
struct Refusal {
  explicit Refusal(std::vector<frontend::Diagnostic> all,
                   std::vector<frontend::Diagnostic> printed = {})
      : errors(std::move(all)), warnings(std::move(printed)) {}
  explicit Refusal(std::string message) : errors{{.message = std::move(message)}} {}

  std::vector<frontend::Diagnostic> errors;
  std::vector<frontend::Diagnostic> warnings;  // Of the load. They have been printed.
};

}  // namespace plateau::cli
