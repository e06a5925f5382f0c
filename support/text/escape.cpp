#include "cli/text/escape.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include <algorithm>

#include "frontend/source/diagnostic.h"
#include "frontend/source/encoding.h"

namespace plateau::cli {

std::string valid_utf8(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto character = frontend::first_character(text).value_or(frontend::Character{0xFFFD, 1});
    frontend::append_utf8(result, character.code);
    text.remove_prefix(character.bytes);
  }
  return result;
}

std::string terminal_safe(std::string_view text) {
  return frontend::printable(text);
}

std::string terminal_safe_lines(std::string_view text) {
  std::string result;
  for (std::size_t end = 0; (end = text.find_first_of("\n\t")) != std::string_view::npos;) {
    result += terminal_safe(text.substr(0, end)) + text[end];
    text.remove_prefix(end + 1);
  }
  return result + terminal_safe(text);
}

std::string html_escape(std::string_view text) {
  return absl::StrReplaceAll(
      terminal_safe_lines(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string shell_quote(std::string_view word) {
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) || std::string_view("_-./:,+@").find(c) != std::string_view::npos;
  };
  std::string text(word);
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return text;
  return "'" + absl::StrReplaceAll(text, {{"'", "'\\''"}}) + "'";
}

}  // namespace plateau::cli
