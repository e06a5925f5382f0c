# Writes OUTPUT, which defines the function NAME of support/assets.h, from ASSETS.
set(cases "")
foreach(asset IN LISTS ASSETS)
  file(READ ${asset} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND cases "  if (path == \"${asset}\") return \"${bytes}\";\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"support/assets.h\"

#include <stdexcept>
#include <string>

namespace plateau {

std::string_view ${NAME}(std::string_view path) {
${cases}  throw std::logic_error(\"no asset \" + std::string(path));
}

}  // namespace plateau
")
