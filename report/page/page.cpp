#include "report/page/page.h"

#include "support/assets.h"
#include "support/text/escape.h"
#include "support/version.h"

namespace plateau::report {

std::string render_page(const Page& page) {
  return whole_text([&](const TextSink& out) { write_page(out, page, [](const TextSink&) {}); });
}

void write_page(const TextSink& out, const Page& page, const TextSource& more) {
  std::string html =
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
      "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n";
  html += text_element("title", page.title) + "\n<style>\n";
  html += report_asset("page/style.css");
  out(html + page.style + "</style>\n</head>\n<body>\n<main>\n");
  out(page.body);
  more(out);
  html = "</main>\n" + text_element("footer", "Plateau " + std::string(version())) + "\n";
  if (!page.script.empty()) html += "<script>\n" + page.script + "</script>\n";
  out(html + "</body>\n</html>\n");
}

std::string text_element(std::string_view name, std::string_view text, std::string_view classes) {
  const std::string tag(name);
  const std::string attribute = classes.empty() ? "" : " class=\"" + html_escape(classes) + "\"";
  return "<" + tag + attribute + ">" + html_escape(text) + "</" + tag + ">";
}

std::string verdict_badge(std::string_view verdict) {
  return text_element("span", verdict, "badge " + std::string(verdict));
}

}  // namespace plateau::report
