// Collects the errors and warnings of one load.
#pragma once

#include <string>
#include <vector>

#include "frontend/source/diagnostic.h"
#include "frontend/source/position.h"
#include "frontend/source/sources.h"

namespace plateau::frontend {

// Thrown when there is no use in reading on. The reason has been reported.
struct LoadAbandoned {};

class Reporter {
 public:
  // Throws LoadAbandoned at the error after kMaxErrors.
  void error(Position position, std::string message);
  [[noreturn]] void abandon(Position position, std::string message);
  void warning(Position position, std::string message);

  bool has_errors() const { return !errors_.empty(); }

  // In the order of the text.
  std::vector<Diagnostic> diagnostics(Severity severity, const Sources& sources) const;

 private:
  struct Entry {
    Position position;
    std::string message;
  };

  std::vector<Entry> errors_;
  std::vector<Entry> warnings_;
};

}  // namespace plateau::frontend
