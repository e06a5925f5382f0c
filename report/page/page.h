// The frame of every HTML page: one file that loads nothing. Its classes are in style.css.
#pragma once

#include <string>
#include <string_view>

#include "support/text/sink.h"

namespace plateau::report {

struct Page {
  std::string title;   // Plain text.
  std::string body;    // HTML.
  std::string style;   // CSS, after the shared style.
  std::string script;  // JavaScript, run once the body is there.
};

std::string render_page(const Page& page);

// With more HTML after the page's body.
void write_page(const TextSink& out, const Page& page, const TextSource& more);

// <name class="classes">text</name>, with the text escaped.
std::string text_element(std::string_view name, std::string_view text,
                         std::string_view classes = "");

// A coloured label for "safe", "unsafe" and so on.
std::string verdict_badge(std::string_view verdict);

}  // namespace plateau::report
