// Searches a test with all its tactics, and begins again whenever there are better rules for data.
#pragma once

#include "checker/inquiry.h"

namespace plateau::checker {

// For an inquiry with code and a ledger. Throws engine::OutOfBudget.
void attempt_until_concluded(Inquiry& inquiry);

}  // namespace plateau::checker
