// A JSON file whose values remember where they stand, so that a mistake can be pointed at.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostic.h"

namespace plateau::sweep {

enum class JsonType : std::uint8_t { Null, Boolean, Integer, Number, String, Array, Object };

struct JsonValue {
  JsonType type = JsonType::Null;
  std::string text;  // Of a string, its content; of any other scalar, its shortest spelling.
  double number = 0;
  std::vector<JsonValue> children;  // Of an array or an object, in the file's order.
  std::size_t offset = 0;
  std::string key;  // If it is a member of an object.
  std::size_t key_offset = 0;

  const JsonValue* find(std::string_view member) const;

  // The elements of an array, nothing for null, and otherwise the value itself.
  std::vector<const JsonValue*> as_list() const;
};

struct Mistake {
  std::size_t offset = 0;
  std::string message;

  auto operator<=>(const Mistake&) const = default;
};
using Mistakes = std::vector<Mistake>;

// Throws Mistake. The text is UTF-8.
JsonValue parse_json(const std::string& text);

frontend::Diagnostic locate(const Mistake& mistake, const std::string& path, std::string_view text);

}  // namespace plateau::sweep
