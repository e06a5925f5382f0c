// What a proof is asked to do.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace plateau::qutl {
class Formula;
}

namespace plateau::abstraction {

enum class Prover : std::uint8_t { Auto, Convergence, Closure, Saturation };

// Claimed of the queue of every machine of one type.
struct Invariant {
  std::string machine_type;
  std::shared_ptr<const qutl::Formula> formula;
  std::string text;  // As the user wrote it.
};

struct Options {
  std::optional<std::uint32_t> bound;  // Explore up to this bound and attempt no abstraction.
  std::optional<std::uint32_t> max_bound;
  std::optional<std::uint32_t> prefix;
  Prover prover = Prover::Auto;
  bool reduce = true;
  bool infer = true;
  bool liveness = true;
  bool require_liveness = false;  // A proof of safety alone does not end the check.
  bool wants_trace = true;
  std::vector<Invariant> invariants;
  // A smaller closure is not worth trying to end early. Tests lower this.
  std::uint64_t work_before_early_end = 50'000;
  std::vector<std::string> without;  // Techniques that are turned off, by name.

  bool runs(Prover one) const { return prover == Prover::Auto || prover == one; }
  bool uses(std::string_view technique) const {
    return reduce && std::find(without.begin(), without.end(), technique) == without.end();
  }
};

}  // namespace plateau::abstraction
