#include "frontend/source/diagnostic.h"

#include <array>
#include <sstream>

#include "support/text/encoding.h"
#include "support/text/escape.h"

namespace plateau::frontend {
namespace {

// East Asian scripts and emoji take two cells.
bool is_double_width(char32_t code) {
  return (code >= 0x2E80 && code <= 0xD7A3) || (code >= 0xFF01 && code <= 0xFF60) ||
         code >= 0x1F300;
}

// The part of the line around the column, and a caret beneath it.
std::string excerpt_with_caret(std::string_view line, std::size_t column) {
  constexpr std::size_t kReach = 100;
  const std::size_t first = column > kReach ? column - kReach / 2 : 1;
  std::string shown = first > 1 ? "..." : "";
  std::size_t indent = shown.size();
  for (std::size_t at = 1; !line.empty() && at < column + kReach; ++at) {
    const Character character = first_character(line).value_or(Character{0, 1});
    const std::string_view bytes = line.substr(0, character.bytes);
    line.remove_prefix(character.bytes);
    if (at < first) continue;
    const std::string cells = character.code == '\t' ? "    " : terminal_safe(bytes);
    shown += cells;
    if (at >= column) continue;
    indent += cells != bytes ? cells.size() : is_double_width(character.code) ? 2 : 1;
  }
  return "  " + shown + (line.empty() ? "" : "...") + "\n  " + std::string(indent, ' ') + "^\n";
}

std::string place_prefix(const Diagnostic& diagnostic) {
  std::string text = diagnostic.file;
  if (diagnostic.line != 0) {
    text += ":" + std::to_string(diagnostic.line) + ":" + std::to_string(diagnostic.column);
  }
  return text.empty() ? text : text + ": ";
}

}  // namespace

std::string one_line(const Diagnostic& diagnostic) {
  return place_prefix(diagnostic) + diagnostic.message;
}

std::string render(const Diagnostic& diagnostic) {
  constexpr std::array kLabels{"error: ", "warning: ", "note: "};
  std::string text = terminal_safe(place_prefix(diagnostic)) +
                     kLabels.at(static_cast<std::size_t>(diagnostic.severity));
  text += terminal_safe(diagnostic.message) + "\n";
  if (!diagnostic.source_line.empty()) {
    text += excerpt_with_caret(diagnostic.source_line, diagnostic.column);
  }
  if (diagnostic.skeleton) {
    text += "  Fill in this file, and pass it with --stubs:\n";
    std::istringstream lines(*diagnostic.skeleton);
    for (std::string line; std::getline(lines, line);) text += "    " + line + "\n";
  }
  return text;
}

}  // namespace plateau::frontend
