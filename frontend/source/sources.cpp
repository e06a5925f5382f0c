#include "frontend/source/sources.h"

#include <utility>

namespace plateau::frontend {

std::string_view Sources::line(Position position) const {
  if (position.line == 0 || position.file >= files.size()) return {};
  std::string_view rest = files[position.file].text;
  for (std::uint32_t number = 1; number < position.line; ++number) {
    const std::size_t end = rest.find('\n');
    if (end == std::string_view::npos) return {};
    rest.remove_prefix(end + 1);
  }
  return rest.substr(0, rest.find('\n'));
}

std::string Sources::describe(Position position) const {
  if (position.line == 0 || position.file >= files.size()) return {};
  return files[position.file].path + ":" + std::to_string(position.line) + ":" +
         std::to_string(position.column);
}

Diagnostic Sources::diagnose(Position position, std::string message, Severity severity) const {
  Diagnostic diagnostic{.severity = severity, .message = std::move(message)};
  if (position.line == 0 || position.file >= files.size()) return diagnostic;
  diagnostic.file = files[position.file].path;
  diagnostic.line = position.line;
  diagnostic.column = position.column;
  // Many diagnostics can share one huge generated line; none of them keeps it.
  constexpr std::size_t kLongestKept = 4096;
  if (const auto text = line(position); text.size() <= kLongestKept) diagnostic.source_line = text;
  return diagnostic;
}

}  // namespace plateau::frontend
