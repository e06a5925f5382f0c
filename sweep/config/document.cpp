#include "sweep/config/document.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>
#include <utility>

#include "support/text/encoding.h"

namespace plateau::sweep {
namespace {

class PlacingReader final : public nlohmann::json::json_sax_t {
 public:
  explicit PlacingReader(const std::string& text) : text_(text), stream_(text) {}

  JsonValue read() && {
    nlohmann::json::sax_parse(stream_, this);
    return std::move(open_.front().children.front());
  }

  bool null() override { return add(JsonType::Null, "null"); }
  bool boolean(bool value) override { return add(JsonType::Boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) override { return add_integer(value); }
  bool number_unsigned(std::uint64_t value) override { return add_integer(value); }
  bool number_float(double value, const std::string&) override {
    constexpr double kLargestExactInteger = 0x1p53;
    if (std::abs(value) <= kLargestExactInteger && value == std::trunc(value)) {
      return add_integer(static_cast<std::int64_t>(value));
    }
    return add(JsonType::Number, nlohmann::json(value).dump(), value);
  }
  bool string(std::string& value) override {
    if (value.find('\0') != std::string::npos) {
      throw Mistake{take_token(), "a string cannot hold \\u0000"};
    }
    return add(JsonType::String, value);
  }
  bool binary(binary_t&) override { return false; }
  bool start_object(std::size_t) override { return open(JsonType::Object); }
  bool start_array(std::size_t) override { return open(JsonType::Array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(std::string& key) override {
    key_ = key;
    key_offset_ = take_token();
    if (!keys_.emplace(open_.back().offset, key).second) {
      throw Mistake{key_offset_, "the key '" + key + "' is given twice"};
    }
    return true;
  }

  bool parse_error(std::size_t position, const std::string&,
                   const nlohmann::json::exception& error) override {
    const std::size_t token = take_token();
    throw Mistake{token, "not valid JSON: " + explain(token, position, error.what())};
  }

 private:
  static constexpr std::size_t kMaxDepth = 32;

  std::string explain(std::size_t token, std::size_t position, std::string what) const {
    if (token == text_.size()) return "the file ends too early";
    const std::size_t previous = text_.find_last_not_of(" \t\r\n", token - 1);
    const char first = text_[token];
    if (first == '/' || first == '#') return "JSON has no comments; use \"description\"";
    if (first == '\'' || first == '\xe2') return "strings need plain double quotes";
    if ((first == ']' || first == '}') && position > 1 && text_[previous] == ',') {
      return "remove the comma before this";
    }
    // The library's message begins with its own idea of the place, and may quote a whole line.
    const std::size_t dash = what.find(" - ");
    what.erase(0, dash == std::string::npos ? what.find("] ") + 2 : dash + 3);
    return what.substr(0, what.find("; last read"));
  }

  // Where the token just read began: only separators lie between it and the one before.
  std::size_t take_token() {
    const std::size_t start = text_.find_first_not_of(" \t\r\n,:", read_so_far_);
    read_so_far_ = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    return std::min(start, text_.size());
  }

  JsonValue make(JsonType type, std::string text = "", double number = 0) {
    return {type, std::move(text), number, {}, take_token(), std::exchange(key_, ""), key_offset_};
  }

  bool add(JsonType type, std::string text, double number = 0) {
    open_.back().children.push_back(make(type, std::move(text), number));
    return true;
  }

  template <class Integer>
  bool add_integer(Integer value) {
    return add(JsonType::Integer, std::to_string(value), static_cast<double>(value));
  }

  bool open(JsonType type) {
    open_.push_back(make(type));
    if (open_.size() > kMaxDepth) throw Mistake{open_.back().offset, "nested too deeply"};
    return true;
  }

  bool close() {
    take_token();
    open_[open_.size() - 2].children.push_back(std::move(open_.back()));
    open_.pop_back();
    return true;
  }

  const std::string& text_;
  std::istringstream stream_;
  std::size_t read_so_far_ = 0;
  std::vector<JsonValue> open_{1};  // The first holds the document.
  std::string key_;
  std::size_t key_offset_ = 0;
  std::set<std::pair<std::size_t, std::string>> keys_;  // With the offset of their object.
};

}  // namespace

const JsonValue* JsonValue::find(std::string_view member) const {
  const auto found = std::find_if(children.begin(), children.end(),
                                  [&](const JsonValue& child) { return child.key == member; });
  return found == children.end() ? nullptr : &*found;
}

std::vector<const JsonValue*> JsonValue::as_list() const {
  if (type != JsonType::Array && type != JsonType::Null) return {this};
  std::vector<const JsonValue*> list;
  list.reserve(children.size());
  for (const JsonValue& child : children) list.push_back(&child);
  return list;
}

JsonValue parse_json(const std::string& text) {
  // The library would take it for the end of the file.
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw Mistake{zero, "not valid JSON: a zero byte"};
  }
  return PlacingReader(text).read();
}

frontend::Diagnostic locate(const Mistake& mistake, const std::string& path,
                            std::string_view text) {
  const std::string_view before = text.substr(0, mistake.offset);
  const std::size_t line_start = before.rfind('\n') + 1;
  const auto starts_character = [](char byte) { return !continues_character(byte); };
  const auto line = 1 + std::count(before.begin(), before.end(), '\n');
  const auto column =
      1 + std::count_if(before.begin() + line_start, before.end(), starts_character);
  const std::string_view rest = text.substr(line_start);
  return {.file = path,
          .line = static_cast<std::uint32_t>(line),
          .column = static_cast<std::uint32_t>(column),
          .message = mistake.message,
          .source_line = std::string(rest.substr(0, rest.find('\n')))};
}

}  // namespace plateau::sweep
