// Lists the ways in which one step can answer its choices, narrowed to a few.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "frontend/source/position.h"

namespace plateau::checker {

class Outcomes {
 public:
  // Adds the choices of which it leaves a value out.
  explicit Outcomes(std::set<frontend::Position>& narrowed) : narrowed_(narrowed) {}

  // For the next choice of the step.
  std::uint32_t answer(std::uint32_t width, frontend::Position place);
  const std::vector<std::uint32_t>& answers() const { return answers_; }

  // After a try of the step: whether there is another outcome to try it with.
  bool next();

 private:
  struct Choice {
    std::uint32_t option = 0;
    std::uint32_t options = 0;
    frontend::Position place;
  };

  std::set<frontend::Position>& narrowed_;
  std::vector<Choice> choices_;
  std::vector<std::uint32_t> answers_;
  std::uint32_t tried_ = 0;
};

}  // namespace plateau::checker
