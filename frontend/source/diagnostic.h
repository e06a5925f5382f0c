// Errors and warnings about the user's files.
#pragma once

#include <cstdint>
#include <string>

namespace plateau::frontend {

enum class Severity : std::uint8_t { Error, Warning };

struct Diagnostic {
  Severity severity = Severity::Error;
  std::string file;          // Empty if no one file is at fault.
  std::uint32_t line = 0;    // From 1. 0 if the whole file is at fault.
  std::uint32_t column = 0;  // From 1, in characters.
  std::string message;
  std::string source_line;
};

// "file:line:column: error: message", then the source line and a caret. Every line ends in a
// newline, and the whole is safe to write to a terminal.
std::string render(const Diagnostic& diagnostic);

}  // namespace plateau::frontend
