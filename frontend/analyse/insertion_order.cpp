#include "frontend/analyse/insertion_order.h"

#include <algorithm>

#include "frontend/lower/type_relations.h"

namespace plateau::frontend {

void keep_insertion_order(Code& code, const OrderUses& uses) {
  for (const auto& [type, addresses] : uses.insertions) {
    const bool seen = std::any_of(uses.walked.begin(), uses.walked.end(),
                                  [&code, filled = type](TypeIndex walked) {
                                    return may_share_entries(code.types, filled, walked);
                                  });
    for (const Address address : addresses) code.instructions[address].keeps_order = seen;
  }
}

}  // namespace plateau::frontend
