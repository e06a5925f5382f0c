// Keeps users' text as text wherever it is shown. Every function accepts any bytes.
#pragma once

#include <string>
#include <string_view>

namespace plateau {

// Replaces each byte that is no part of a UTF-8 character with U+FFFD.
std::string valid_utf8(std::string_view text);

// One line. Control characters and those that reorder text are spelt out: \x1b, \u202e.
std::string terminal_safe(std::string_view text);

// The same, but keeps line feeds and tabs.
std::string terminal_safe_lines(std::string_view text);

// For element content and quoted attributes. Keeps line feeds and tabs; spells out other controls.
std::string html_escape(std::string_view text);

// For a URI or a file's name. Keeps letters, digits, "-._~" and the bytes of `kept`.
std::string percent_encoded(std::string_view text, std::string_view kept);

// One word of a POSIX shell, quoted only if it must be.
std::string shell_quote(std::string_view word);

}  // namespace plateau
