// Lists the ways in which one step can answer its choices, narrowed to a few.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <vector>

#include "checker/delays/usual_answers.h"
#include "frontend/source/position.h"

namespace plateau::checker {

// Of the scheduler that is delayed: the next machine that can move, in order of creation.
std::uint32_t turn_after(const frontend::Execution& execution, std::size_t machine);

class Outcomes {
 public:
  // Adds the choices of which it leaves a value out. With usual answers, it lists only the outcomes
  // that have at most so many others.
  Outcomes(std::set<frontend::Position>& narrowed, const UsualAnswers* usual,
           std::uint32_t most_unusual)
      : narrowed_(narrowed), usual_(usual), most_unusual_(most_unusual) {}

  // For the next choice of the step.
  std::uint32_t answer(std::uint32_t width, frontend::Position place);
  const std::vector<std::uint32_t>& answers() const { return answers_; }
  // Among these answers.
  std::uint32_t unusual() const;

  // After a try of the step: whether there is another outcome to try it with.
  bool next();
  // Whether some were left out for having too many unusual answers.
  bool has_more_unusual() const { return has_more_unusual_; }

 private:
  struct Choice {
    std::uint32_t option = 0;  // The usual answer is the first.
    std::uint32_t options = 0;
    frontend::Position place;
  };

  bool can_go_on(const Choice& last);

  std::set<frontend::Position>& narrowed_;
  const UsualAnswers* usual_;
  std::uint32_t most_unusual_;
  std::vector<Choice> choices_;
  std::vector<std::uint32_t> answers_;
  std::uint32_t tried_ = 0;
  bool has_more_unusual_ = false;
};

}  // namespace plateau::checker
