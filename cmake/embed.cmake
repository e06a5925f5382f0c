# Writes OUTPUT, which defines what cli/embedded.h declares, from ASSETS and VERSION.
set(cases "")
foreach(asset IN LISTS ASSETS)
  file(READ ${asset} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND cases "  if (path == \"${asset}\") return \"${bytes}\";\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"cli/embedded.h\"

#include <stdexcept>
#include <string>

namespace plateau::cli {

std::string_view version() { return \"${VERSION}\"; }

std::string_view asset(std::string_view path) {
${cases}  throw std::logic_error(\"no asset \" + std::string(path));
}

}  // namespace plateau::cli
")
