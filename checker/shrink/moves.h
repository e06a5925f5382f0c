// A run in the form in which it is shrunk: cheap to copy, and with what each step did to others.
#pragma once

#include <absl/container/inlined_vector.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "checker/trace/run.h"

namespace plateau::checker {

// Machines are named by their Identity::id, so moves are good for one Run only.
struct Move {
  static constexpr std::uint32_t kNobody = UINT32_MAX;

  std::uint32_t machine = 0;
  absl::InlinedVector<std::uint32_t, 4> choices;
  std::uint32_t recipient = kNobody;
  std::uint32_t child = kNobody;
  std::uint64_t message = 0;  // The number of the one that it enqueued or dequeued.
  bool moved_specs = false;
};

using Moves = std::vector<Move>;

// Steps a machine that is enabled, and adds the move if it is taken. Choices are as wished, as far
// as they fit.
void make_move(Run& run, std::size_t machine, std::span<const std::uint32_t> wishes, Moves& made);

// The machine's number in the run, if it is enabled.
std::optional<std::size_t> find_enabled(const Run& run, std::uint32_t machine);

enum class SpecOrder : std::uint8_t { Kept, Ignored };

// The last move and all that it depends on: earlier moves of the same machine, the sends of what
// was dequeued, creations, and perhaps all that the specs saw before.
Moves causes_of_last(const Moves& moves, SpecOrder order);

}  // namespace plateau::checker
