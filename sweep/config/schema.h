// The published JSON Schema is also what checks a configuration, so the two cannot drift apart.
#pragma once

#include <string_view>

#include "sweep/config/document.h"

namespace plateau::sweep {

std::string_view schema_text();

// Knows the keywords $ref, anyOf (of distinct types), type, enum, minimum, exclusiveMinimum,
// maximum, minLength and minItems (of 1), items, required, properties and additionalProperties
// (false).
Mistakes check_against_schema(const JsonValue& document);

}  // namespace plateau::sweep
