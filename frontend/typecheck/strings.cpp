#include "frontend/typecheck/strings.h"

#include <charconv>

#include "support/text/encoding.h"

namespace plateau::frontend {
namespace {

// Appends the escape that `rest` starts with, after its backslash, and says how long it was.
std::size_t append_escape(std::string_view rest, std::string& text) {
  constexpr std::string_view kLetters = "abfnrtv0\\\"'";
  constexpr std::string_view kMeanings("\a\b\f\n\r\t\v\0\\\"'", kLetters.size());
  if (const std::size_t known = kLetters.find(rest[0]); known != std::string_view::npos) {
    text += kMeanings[known];
    return 1;
  }
  if (rest[0] == 'u' || rest[0] == 'x') {
    const std::string_view digits = rest.substr(1, 4);
    std::uint32_t code = 0;
    const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), code, 16);
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (read.ec == std::errc{} && !is_surrogate) {
      append_utf8(text, code);
      return static_cast<std::size_t>(read.ptr - rest.data());
    }
  }
  text += '\\';
  return 0;
}

}  // namespace

std::string resolve_escapes(std::string_view written) {
  std::string text;
  for (std::size_t at = 0; at < written.size(); ++at) {
    if (written[at] == '\\' && at + 1 < written.size()) {
      at += append_escape(written.substr(at + 1), text);
    } else {
      text += written[at];
    }
  }
  return text;
}

std::optional<Pattern> split_pattern(std::string_view written) {
  Pattern pattern{.texts = {""}};
  const char* const end = written.data() + written.size();
  for (const char* at = written.data(); at != end; ++at) {
    if (*at != '{' && *at != '}') {
      pattern.texts.back() += *at;
    } else if (at + 1 != end && at[1] == *at) {
      pattern.texts.back() += *at++;
    } else {
      const auto read = std::from_chars(at + 1, end, pattern.placeholders.emplace_back());
      if (*at == '}' || read.ec != std::errc{} || read.ptr == end || *read.ptr != '}') {
        return std::nullopt;
      }
      at = read.ptr;
      pattern.texts.emplace_back();
    }
  }
  for (std::string& text : pattern.texts) text = resolve_escapes(text);
  return pattern;
}

}  // namespace plateau::frontend
