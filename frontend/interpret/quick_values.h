// The common cases of the instructions on values. An answer of null or false means that the
// Evaluator or the ValueRules are needed.
#pragma once

#include <cstdint>

#include "frontend/value/collections.h"

namespace plateau::frontend {

class QuickValues {
 public:
  explicit QuickValues(std::uint32_t first_mark) : first_mark_(first_mark) {}

  [[gnu::always_inline]] bool is_integer(const Value& value) const {
    return value.kind() == ValueKind::Int && value.tag() < first_mark_;
  }
  [[gnu::always_inline]] bool are_integers(const Value& left, const Value& right) const {
    return is_integer(left) && is_integer(right);
  }
  // Equal if and only if their bits are.
  [[gnu::always_inline]] bool are_atoms(const Value& left, const Value& right) const {
    const ValueKind kind = left.kind();
    return are_integers(left, right) ||
           (kind == right.kind() && (kind == ValueKind::Bool || kind == ValueKind::Event));
  }
  [[gnu::always_inline]] bool can_search(const Value& whole, const Value& key) const {
    return whole.contents().top_tag < first_mark_ && key.top_tag() < first_mark_;
  }

  [[gnu::always_inline]] const Value* element(const Value& whole, const Value& key) const {
    if (whole.kind() == ValueKind::Map) {
      if (!can_search(whole, key)) return nullptr;
      const Lookup lookup = look_up_in<2>(whole, key);
      return lookup.found ? &whole.items()[2 * lookup.entry + 1] : nullptr;
    }
    const auto index = static_cast<std::size_t>(key.integer());
    const bool is_there =
        whole.kind() == ValueKind::Seq && is_integer(key) && index < whole.items().size();
    return is_there ? &whole.items()[index] : nullptr;
  }

  [[gnu::always_inline]] static const Value* field(const Value& tuple, std::size_t place) {
    const bool is_there =
        tuple.kind() == ValueKind::Tuple && tuple.items()[place].kind() != ValueKind::Misfit;
    return is_there ? &tuple.items()[place] : nullptr;
  }

 private:
  std::uint32_t first_mark_;
};

}  // namespace plateau::frontend
