// What the build compiles in; see embed.cmake.
#pragma once

#include <string_view>

namespace plateau::cli {

// Such as "1.0.0".
std::string_view version();

// The text of a .css, .js, .html or .json file, by its path below cli/, such as "page/style.css".
std::string_view asset(std::string_view path);

}  // namespace plateau::cli
