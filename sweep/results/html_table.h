// The tables of the report.
#pragma once

#include <string>
#include <vector>

namespace plateau::sweep {

class HtmlTable {
 public:
  // Each call adds one cell to the current row. The first row's calls also give the headings.
  HtmlTable& row();
  HtmlTable& text(const std::string& heading, const std::string& text);
  HtmlTable& number(const std::string& heading, const std::string& text);
  HtmlTable& html(const std::string& heading, const std::string& html);

  bool empty() const { return rows_.empty(); }

  // Leaves out the columns that have nothing in them.
  std::string render() const;

 private:
  struct Column {
    std::string heading;
    bool numeric = false;
    bool used = false;
  };

  HtmlTable& add(const std::string& heading, const std::string& html, bool numeric);

  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> rows_;
};

// A titled part of the page. The title and the note are plain text.
std::string html_card(const std::string& title, const std::string& note, const std::string& html);

}  // namespace plateau::sweep
