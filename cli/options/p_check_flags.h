// The flags of `p check`, from P's PCheckerOptions.cs.
#pragma once

#include <string>
#include <vector>

#include "cli/options/option_parser.h"

namespace plateau::cli {

// Gives the options declared so far P's names too, and refuses the flags that have no counterpart.
// Those that only choose a strategy are accepted, and added to `ignored`.
void add_p_check_flags(OptionParser& parser, std::vector<std::string>& ignored);

}  // namespace plateau::cli
