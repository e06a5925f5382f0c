// Notices when the choices of one step go round in a circle.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_set>

#include "engine/budget.h"
#include "frontend/interpret/identities.h"
#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

class SpinWatch {
 public:
  // Unless it must be exact, it lets a step's first choices pass unseen, which costs nothing.
  SpinWatch(const Code& code, Identities& identities, const engine::Budget* budget,
            bool fail_on_spin, bool exact)
      : code_(code.essence()),
        identities_(identities),
        budget_(budget),
        fail_on_spin_(fail_on_spin),
        exact_(exact || fail_on_spin) {}

  // Called before each choice. Answers why the step must fail instead, if it must.
  std::optional<Failure> check(const MachineState& choosing);

 private:
  bool is_trapped(const std::string& key) const;

  const Code& code_;  // Reduced: a counter that decides nothing must not hide a loop.
  Identities& identities_;
  const engine::Budget* budget_;
  bool fail_on_spin_;
  bool exact_;
  std::size_t choices_ = 0;
  std::size_t bytes_ = 0;
  std::unordered_set<std::string> seen_;
  std::unordered_set<std::string> leavable_;
};

}  // namespace plateau::frontend
