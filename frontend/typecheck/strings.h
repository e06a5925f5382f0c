// The escapes and placeholders inside a string literal.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace plateau::frontend {

// Escapes are those of C#, into which P compiles. An unknown one stays as written.
std::string resolve_escapes(std::string_view written);

struct Pattern {
  std::vector<std::string> texts;
  std::vector<std::uint32_t> placeholders;  // The one after each text but the last.
};

// Nothing if a brace is neither doubled nor part of a placeholder such as {0}.
std::optional<Pattern> split_pattern(std::string_view written);

}  // namespace plateau::frontend
