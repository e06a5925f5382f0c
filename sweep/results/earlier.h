// What another version of Plateau left in a sweep's folder. Its records are never reused, and do
// not name their programs, so its tables and report are all that makes them readable.
#pragma once

#include "sweep/store/store.h"

namespace plateau::sweep {

// Copies them to earlier/VERSION/, if they are another version's. Replaces nothing there.
void keep_earlier_results(const Store& store);

}  // namespace plateau::sweep
