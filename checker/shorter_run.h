// A search that has missed may have come to its error by a long way round, since it left out
// values that matter. So searches under better rules get a short time to find a shortest run.
#pragma once

#include "checker/inquiry.h"

namespace plateau::checker {

// For a concluded inquiry. Does nothing unless it has such a trace, and never loses it.
void seek_shorter_run(Inquiry& inquiry);

}  // namespace plateau::checker
