#include "sweep/results/html_table.h"

#include "report/page/page.h"
#include "support/text/escape.h"

namespace plateau::sweep {

HtmlTable& HtmlTable::row() {
  rows_.emplace_back();
  return *this;
}

HtmlTable& HtmlTable::text(const std::string& heading, const std::string& text) {
  return add(heading, html_escape(text), false);
}

HtmlTable& HtmlTable::number(const std::string& heading, const std::string& text) {
  return add(heading, html_escape(text), true);
}

HtmlTable& HtmlTable::html(const std::string& heading, const std::string& html) {
  return add(heading, html, false);
}

HtmlTable& HtmlTable::add(const std::string& heading, const std::string& html, bool numeric) {
  if (rows_.size() == 1) columns_.push_back({heading, numeric});
  if (!html.empty()) columns_.at(rows_.back().size()).used = true;
  rows_.back().push_back(html);
  return *this;
}

std::string HtmlTable::render() const {
  std::string html = "<div class=\"scroll\"><table>\n<tr>";
  for (const Column& column : columns_) {
    if (column.used)
      html += report::text_element("th", column.heading, column.numeric ? "number" : "");
  }
  html += "</tr>\n";
  for (const std::vector<std::string>& cells : rows_) {
    html += "<tr>";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!columns_[i].used) continue;
      html += (columns_[i].numeric ? "<td class=\"number\">" : "<td>") + cells[i] + "</td>";
    }
    html += "</tr>\n";
  }
  return html + "</table></div>\n";
}

std::string html_card(const std::string& title, const std::string& note, const std::string& html) {
  return "<section class=\"card\">\n" + report::text_element("h2", title) +
         (note.empty() ? "" : report::text_element("p", note, "muted")) + "\n" + html +
         "</section>\n";
}

}  // namespace plateau::sweep
