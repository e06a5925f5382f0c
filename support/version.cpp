#include "support/version.h"

namespace plateau {

std::string_view version() {
  return PLATEAU_VERSION;
}

}  // namespace plateau
