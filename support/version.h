#pragma once

#include <string_view>

namespace plateau {

// Such as "1.0.0".
std::string_view version();

}  // namespace plateau
