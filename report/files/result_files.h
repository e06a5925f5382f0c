// The files that a check leaves behind.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/terms/result.h"

namespace plateau::report {

struct ResultFiles {
  std::optional<std::string> trace;
  std::optional<std::string> html;
  std::optional<std::string> junit;
  std::optional<std::string> sarif;
  // For the page, the JSON, and each bug's trace in Plateau's format and in P's.
  std::optional<std::string> folder;
};

// Creates the folder. Throws FileError unless its files can be written.
void prepare_result_folder(const std::string& folder);

// Writes all that it can, and returns a sentence for each file that it cannot.
std::vector<std::string> write_result_files(const ResultFiles& files,
                                            const std::vector<std::string>& program_paths,
                                            const std::vector<checker::TestResult>& results);

}  // namespace plateau::report
