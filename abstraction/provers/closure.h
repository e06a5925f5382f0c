// The closure prover: searches the abstract system itself, with no queue bound. If the fixpoint of
// the full transformer holds no error, neither does the program; spurious states do no harm unless
// they fail. An error here is no bug, and only ends the attempt.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "abstraction/domain/transformer.h"
#include "abstraction/terms/options.h"
#include "abstraction/terms/result.h"
#include "engine/pace.h"

namespace plateau::abstraction {

// Attempts at several prefixes run side by side, since one of them may never end: spurious
// messages can drive a counter that is bounded in fact.
class Closure {
 public:
  Closure(engine::Model& model, const Options& options, const UserInvariants& invariants,
          engine::Pace& pace);
  ~Closure();

  // Starts attempts at the prefixes up to this one, unless the user has fixed it.
  void allow_prefixes_to(std::uint32_t prefix);
  bool has_attempts() const { return !attempts_.empty(); }

  // Takes one attempt one level further. Gives the grounds if that completes it.
  std::optional<Grounds> advance();

  std::uint64_t work() const;

 private:
  class Attempt;

  engine::Model& model_;
  const Options& options_;
  const UserInvariants& invariants_;
  engine::Pace& pace_;
  std::optional<std::uint32_t> next_prefix_;
  std::vector<std::unique_ptr<Attempt>> attempts_;
  std::uint64_t ended_work_ = 0;
};

}  // namespace plateau::abstraction
