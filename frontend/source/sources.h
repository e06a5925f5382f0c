// The text of a program's files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostic.h"
#include "frontend/source/position.h"

namespace plateau::frontend {

struct SourceFile {
  std::string path;            // As the user would write it.
  std::string text;            // In Sources: UTF-8, with lines that end in \n.
  bool is_dependency = false;  // From an included project, whose tests are its own.
  bool is_stub = false;        // These come after all others.
};

struct Sources {
  std::vector<SourceFile> files;

  // The line that holds the position, without its end. Takes time linear in the file's size.
  std::string_view line(Position position) const;

  // "path:line:column", or nothing for a position with no place.
  std::string describe(Position position) const;

  Diagnostic diagnose(Position position, std::string message,
                      Severity severity = Severity::Error) const;
};

}  // namespace plateau::frontend
