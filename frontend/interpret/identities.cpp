#include "frontend/interpret/identities.h"

#include "frontend/interpret/state_bytes.h"

namespace plateau::frontend {
namespace {

std::string identity_name(const std::string& label, const std::vector<std::uint32_t>& path) {
  std::string name = label;
  for (std::size_t i = 1; i < path.size(); ++i) {
    name += i == 1 ? '(' : '.';
    name += std::to_string(path[i] + 1);
  }
  return path.size() > 1 ? name + ')' : name;
}

}  // namespace

Identities::Identities(const Code& code) : code_(code) {
  for (std::uint32_t root = 0; root < code.roots.size(); ++root) {
    intern({.machine = code.roots[root], .path = {root}});
  }
}

const Identity& Identities::child(const Identity& creator, std::uint32_t count, Address creation) {
  Identity identity{
      .machine = code_.instructions[creation].detail, .path = creator.path, .creation = creation};
  identity.path.push_back(count);
  return intern(std::move(identity));
}

const Identity& Identities::intern(Identity identity) {
  std::string key;
  put_number(key, identity.machine);
  for (const std::uint32_t number : identity.path) put_number(key, number);
  const std::lock_guard lock(mutex_);
  if (const auto known = ids_.find(key); known != ids_.end()) return identities_[known->second];
  identity.id = identities_.size();
  identity.name = identity_name(code_.machines[identity.machine].label, identity.path);
  const std::uint32_t id = identities_.append([&](Identity& slot) { slot = std::move(identity); });
  ids_.emplace(std::move(key), id);
  return identities_[id];
}

}  // namespace plateau::frontend
