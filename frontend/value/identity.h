// What a machine is called. It follows from who created it, never from the order of the search.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace plateau::frontend {

struct Identity {
  std::uint32_t id = 0;       // Depends on the order of the search, so no program may see it.
  std::uint32_t machine = 0;  // An index into Code::machines.
  // The creator's path, then the number of machines it had created before.
  std::vector<std::uint32_t> path;
  std::string name;
  std::uint32_t creation = 0;  // The address of a `new` that creates it.
};

}  // namespace plateau::frontend
