// Gives each machine its one Identity. Safe for many threads.
#pragma once

#include <cstdint>
#include <mutex>
#include <string>

#include <absl/container/flat_hash_map.h>

#include "frontend/bytecode/code.h"
#include "support/containers/stable_array.h"

namespace plateau::frontend {

class Identities {
 public:
  // The machines of Code::roots get the first ids, in that order.
  explicit Identities(const Code& code);

  // What the Create instruction at the address makes, after the creator has made `count` others.
  const Identity& child(const Identity& creator, std::uint32_t count, Address creation);

  // Gives the machines of another, which has the same roots, the ids that they have there.
  void take_over(const Identities& other) {
    for (std::uint32_t id = 0; id < other.size(); ++id) intern(other[id]);
  }

  const Identity& operator[](std::uint32_t id) const { return identities_[id]; }
  std::uint32_t size() const { return identities_.size(); }

 private:
  const Identity& intern(Identity identity);

  const Code& code_;
  std::mutex mutex_;
  absl::flat_hash_map<std::string, std::uint32_t> ids_;
  StableArray<Identity> identities_;
};

}  // namespace plateau::frontend
