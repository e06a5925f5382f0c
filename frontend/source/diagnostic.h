// Errors and warnings about the user's files.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace plateau::frontend {

enum class Severity : std::uint8_t { Error, Warning, Note };

struct Diagnostic {
  Severity severity = Severity::Error;
  std::string file;          // Empty if no one file is at fault.
  std::uint32_t line = 0;    // From 1. 0 if the whole file is at fault.
  std::uint32_t column = 0;  // From 1, in characters.
  std::string message;
  std::string source_line;
  std::shared_ptr<const std::string> skeleton;  // Of a file of stubs that would mend it.
};

// "file:line:column: message", with as much of the place as there is.
std::string one_line(const Diagnostic& diagnostic);

// "file:line:column: error: message", then the source line, a caret and any skeleton. Every line
// ends in a newline, and the whole is safe to write to a terminal.
std::string render(const Diagnostic& diagnostic);

}  // namespace plateau::frontend
