// A value that stands for others carries a mark in its tag, which no program can see. The mark
// names the class of the value: the draws, or the counters, that it may be compared with; or
// the term that it is a symbol for.
#pragma once

#include <algorithm>
#include <cstdint>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

using ClassId = std::uint32_t;

class Marks {
 public:
  // A string's tag holds both the class and the address of the Format that made it.
  static constexpr ClassId kMostDrawClasses = 1024;
  static constexpr Address kLastFormat = (1U << 22) - 2;

  explicit Marks(const Code& code) : first_(static_cast<std::uint32_t>(code.enums.size()) + 1) {}

  std::uint32_t draw_tag(ClassId id) const { return first_ + 2 * id; }
  std::uint32_t counter_tag(ClassId id) const { return first_ + 2 * id + 1; }
  std::uint32_t symbol_tag(std::uint32_t term) const { return draw_tag(kMostDrawClasses + term); }
  static std::uint32_t text_tag(ClassId id, Address format) {
    return 1 + id + kMostDrawClasses * format;
  }

  bool is_marked(const Value& value) const {
    if (value.kind() == ValueKind::Int) return value.tag() >= first_;
    return value.kind() == ValueKind::String && value.tag() != 0;
  }
  bool is_counter_tag(std::uint32_t tag) const { return tag >= first_ && (tag - first_) % 2 == 1; }
  bool is_counter(const Value& value) const {
    return value.kind() == ValueKind::Int && is_counter_tag(value.tag());
  }
  bool is_symbol(const Value& value) const {
    return value.kind() == ValueKind::Int && value.tag() >= symbol_tag(0) && !is_counter(value);
  }
  bool is_draw(const Value& value) const {
    return is_marked(value) && !is_counter(value) && !is_symbol(value);
  }

  std::uint32_t term_of(const Value& symbol) const { return class_of(symbol) - kMostDrawClasses; }

  ClassId class_of_tag(std::uint32_t tag) const { return (tag - first_) / 2; }
  ClassId class_of(const Value& marked) const {
    return marked.kind() == ValueKind::Int ? class_of_tag(marked.tag())
                                           : (marked.tag() - 1) % kMostDrawClasses;
  }
  static Address format_of(const Value& text) { return (text.tag() - 1) / kMostDrawClasses; }

  std::uint32_t first_tag() const { return first_; }
  // In constant time.
  bool may_hold_any(const Value& value) const { return value.top_tag() >= first_; }
  bool holds_any(const Value& value) const {
    if (!may_hold_any(value)) return false;
    if (!value.is_compound()) return is_marked(value);
    return std::ranges::any_of(value.items(),
                               [this](const Value& item) { return holds_any(item); });
  }

  template <typename Visit>
  void for_each(const Value& value, const Visit& visit) const {
    if (!may_hold_any(value)) return;
    if (!value.is_compound()) return visit(value);
    for (const Value& item : value.items()) for_each(item, visit);
  }

 private:
  std::uint32_t first_;
};

}  // namespace plateau::frontend
