// Style sheets, scripts and schemas, compiled in so that the executable stands alone.
#pragma once

#include <string_view>

namespace plateau {

// The text of a file by its path below the folder, such as "page/style.css". plateau_embed() in
// cmake/targets.cmake defines each in the target of its folder.
std::string_view report_asset(std::string_view path);
std::string_view sweep_asset(std::string_view path);

}  // namespace plateau
