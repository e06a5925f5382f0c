#include "checker/delays/outcomes.h"

#include <algorithm>
#include <array>

#include "support/random.h"

namespace plateau::checker {
namespace {

constexpr std::uint32_t kWidestWholeChoice = 5;
constexpr std::uint32_t kMostOutcomes = 64;
constexpr std::size_t kMostChoicesVaried = 32;

}  // namespace

std::uint32_t turn_after(const frontend::Execution& execution, std::size_t machine) {
  const std::vector<std::size_t>& enabled = execution.enabled();
  const auto next = std::ranges::upper_bound(enabled, machine);
  return static_cast<std::uint32_t>(next == enabled.end() ? enabled.front() : *next);
}

std::uint32_t Outcomes::answer(std::uint32_t width, frontend::Position place) {
  const std::size_t index = answers_.size();
  const bool is_wide = width > kWidestWholeChoice;
  if (is_wide || (index >= kMostChoicesVaried && width > 1)) narrowed_.insert(place);
  // One value throughout might never leave a loop.
  if (index >= kMostChoicesVaried) return answers_.emplace_back(Random(index).below(width));
  const std::array<std::uint32_t, 3> few{0, 1, width - 1};
  if (index == choices_.size())
    choices_.push_back({0, is_wide ? static_cast<std::uint32_t>(few.size()) : width, place});
  const Choice& choice = choices_[index];
  const bool begins_with_last = usual_ != nullptr && usual_->contains(place) && usual_->at(place);
  const std::uint32_t option =
      begins_with_last ? choice.options - 1 - choice.option : choice.option;
  return answers_.emplace_back(is_wide ? few.at(option) : option);
}

std::uint32_t Outcomes::unusual() const {
  if (usual_ == nullptr) return 0;
  return static_cast<std::uint32_t>(
      std::ranges::count_if(choices_, [](const Choice& choice) { return choice.option > 0; }));
}

bool Outcomes::can_go_on(const Choice& last) {
  if (last.option + 1 == last.options) return false;
  if (usual_ == nullptr || last.option > 0 || unusual() < most_unusual_) return true;
  has_more_unusual_ = true;
  return false;
}

bool Outcomes::next() {
  answers_.clear();
  while (!choices_.empty() && !can_go_on(choices_.back())) choices_.pop_back();
  if (choices_.empty()) return false;
  if (++tried_ == kMostOutcomes) {
    for (const Choice& choice : choices_) {
      if (choice.option + 1 < choice.options) narrowed_.insert(choice.place);
    }
    return false;
  }
  ++choices_.back().option;
  return true;
}

}  // namespace plateau::checker
