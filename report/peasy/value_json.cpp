#include "report/peasy/value_json.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string>

namespace plateau::report {
namespace {

class SpellingReader {
 public:
  struct Unreadable {};

  explicit SpellingReader(std::string_view text) : rest_(text) {}

  Json whole() {
    Json json = value(0);
    if (!rest_.empty()) throw Unreadable{};
    return json;
  }

 private:
  static constexpr int kDeepest = 64;

  bool take(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  // False once the closing bracket is taken.
  bool has_item(std::string_view close, bool is_first) {
    if (take(close)) return false;
    if (!is_first && !take(", ")) throw Unreadable{};
    return true;
  }

  std::string_view next_word() const {
    const auto* const end = std::find_if_not(rest_.begin(), rest_.end(), [](char c) {
      return absl::ascii_isalnum(c) || c == '_' || c == '.' || c == '-' || c == '+';
    });
    return {rest_.begin(), end};
  }

  Json value(int depth) {
    if (depth > kDeepest) throw Unreadable{};
    if (take("(")) return tuple(depth + 1);
    if (take("[")) return collection("]", depth + 1);
    if (take("{")) return collection("}", depth + 1);
    return take("\"") ? quoted() : atom();
  }

  Json tuple(int depth) {
    Json fields = Json::object();
    while (!take(",)") && has_item(")", fields.empty())) {
      std::string name(next_word());
      if (!take(name + " = ")) name = std::to_string(fields.size());
      fields[name] = value(depth);
    }
    return fields;
  }

  Json collection(std::string_view close, int depth) {
    Json items = Json::array();
    Json entries = Json::object();
    while (has_item(close, items.empty() && entries.empty())) {
      const std::string_view before = rest_;
      Json item = value(depth);
      const std::string key(before.substr(0, before.size() - rest_.size()));
      if (take(" -> ")) {
        entries[item.is_string() ? item.get<std::string>() : key] = value(depth);
      } else {
        items.push_back(std::move(item));
      }
    }
    return entries.empty() ? items : entries;
  }

  Json quoted() {
    std::string text;
    while (!take("\"")) {
      take("\\");
      if (rest_.empty()) throw Unreadable{};
      text += rest_.front();
      rest_.remove_prefix(1);
    }
    return text;
  }

  // A number, a truth value, null, or the name of an event, an enum's element or a machine.
  Json atom() {
    std::string word(next_word());
    if (word.empty() || word.find("...") != std::string::npos) throw Unreadable{};
    take(word);
    if (take("(")) {
      const std::string birth(next_word());
      if (!take(birth + ")")) throw Unreadable{};
      return word + "(" + birth + ")";
    }
    // The viewer fails on JSON's null.
    return word != "null" && Json::accept(word) ? Json::parse(word) : Json(word);
  }

  std::string_view rest_;
};

}  // namespace

Json value_json(std::string_view spelling) {
  try {
    return SpellingReader(spelling).whole();
  } catch (const SpellingReader::Unreadable&) {
    return spelling;
  }
}

}  // namespace plateau::report
