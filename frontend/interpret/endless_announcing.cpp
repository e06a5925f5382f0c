#include "frontend/interpret/endless_announcing.h"

#include <absl/container/flat_hash_set.h>

#include <string>
#include <utility>
#include <vector>

#include "frontend/interpret/state_bytes.h"

namespace plateau::frontend {

bool announces_forever(Interpreter& probe, const MachineState& state) {
  constexpr std::size_t kMostSteps = 256;
  const Code& code = probe.code();
  absl::flat_hash_set<std::string> seen;
  std::vector<std::string> todo;
  const auto stays = [&](const MachineState& reached) {
    const Op next = next_op(code, reached);
    if (next != Op::Announce && next != Op::Choose) return false;
    std::string key;
    put_state(key, code, reached);
    if (seen.insert(key).second) todo.push_back(std::move(key));
    return true;
  };
  stays(state);
  for (std::size_t steps = 0; !todo.empty();) {
    MachineState from = Decoder(todo.back(), probe.identities()).state(code);
    todo.pop_back();
    const bool chooses = next_op(code, from) == Op::Choose;
    const std::uint32_t width = chooses ? probe.choice_width(from) : 1;
    steps += width;
    if (steps > kMostSteps) return false;
    for (std::uint32_t index = 0; index < width; ++index) {
      MachineState next = from;
      if (chooses) {
        probe.choose(next, index);
      } else {
        probe.perform(next);
      }
      if (!stays(next)) return false;
    }
  }
  return true;
}

}  // namespace plateau::frontend
