#include "frontend/value/value.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace plateau::frontend {
namespace {

template <typename T>
int three_way(const T& left, const T& right) {
  if (left < right) return -1;
  return right < left ? 1 : 0;
}

int compare_floats(double left, double right) {
  if (std::isnan(left) || std::isnan(right)) return three_way(std::isnan(left), std::isnan(right));
  return three_way(left, right);
}

int compare_machines(const Identity& left, const Identity& right) {
  if (&left == &right) return 0;
  const int by_path = three_way(left.path, right.path);
  return by_path != 0 ? by_path : three_way(left.machine, right.machine);
}

int compare_items(const std::vector<Value>& left, const std::vector<Value>& right) {
  if (&left == &right) return 0;
  if (left.size() != right.size()) return three_way(left.size(), right.size());
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (const int result = compare(left[i], right[i]); result != 0) return result;
  }
  return 0;
}

}  // namespace

Value Value::own(ValueKind kind, std::uint32_t tag, Contents contents) {
  contents.references = 1;
  Value value(kind, tag, {.contents = new Contents(std::move(contents))});
  value.counted_ = true;
  return value;
}

void Value::release() {
  if (--data_.contents->references == 0) delete data_.contents;
}

Value Value::of_string(std::string text) {
  return own(ValueKind::String, 0,
             {.weight = 1 + text.size() / sizeof(Value), .text = std::move(text)});
}

Value Value::compound(ValueKind kind, std::vector<Value> items, std::uint32_t tag) {
  Contents contents{.items = std::move(items)};
  for (const Value& item : contents.items) {
    contents.weight += item.weight();
    contents.depth = std::max(contents.depth, item.depth() + 1);
  }
  return own(kind, tag, std::move(contents));
}

Contents& Value::edit() {
  if (!counted_ || data_.contents->references > 1) *this = own(kind_, tag_, contents());
  return *data_.contents;
}

int compare(const Value& left, const Value& right) {
  if (left.kind() != right.kind()) return three_way(left.kind(), right.kind());
  switch (left.kind()) {
    case ValueKind::Null:
    case ValueKind::Bool:
    case ValueKind::Int:
    case ValueKind::Event:
      return three_way(left.integer(), right.integer());
    case ValueKind::Float:
      return compare_floats(left.real(), right.real());
    case ValueKind::Machine:
      return compare_machines(left.machine(), right.machine());
    case ValueKind::String:
      return left.text().compare(right.text());
    default:
      if (left.tag() != right.tag()) return three_way(left.tag(), right.tag());
      return compare_items(left.items(), right.items());
  }
}

bool identical(const Value& left, const Value& right) {
  if (left.kind() != right.kind() || left.tag() != right.tag()) return false;
  if (left.kind() <= ValueKind::Event) return left.integer() == right.integer();
  if (!left.is_compound()) return compare(left, right) == 0;
  if (&left.contents() == &right.contents()) return true;
  return left.contents().order == right.contents().order &&
         std::equal(left.items().begin(), left.items().end(), right.items().begin(),
                    right.items().end(), identical);
}

}  // namespace plateau::frontend
