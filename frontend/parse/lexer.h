// Splits P text into tokens.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "frontend/source/position.h"
#include "frontend/source/reporter.h"

namespace plateau::frontend {

// Words that only P 1, PVerifier or a test's heading give a meaning to are Names.
enum class TokenKind : std::uint8_t { Name, Keyword, Number, String, Symbol, End };

struct Token {
  TokenKind kind = TokenKind::End;
  Position position;
  std::string_view text;  // A String's includes its quotes.
};

// The tokens, ending in an End, or nothing if the text has errors. They point into the text.
// `tokens_before` is how many the program's earlier files had.
std::optional<std::vector<Token>> tokenize(std::string_view text, std::uint32_t file,
                                           std::size_t tokens_before, Reporter& reporter);

}  // namespace plateau::frontend
