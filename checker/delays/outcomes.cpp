#include "checker/delays/outcomes.h"

#include <array>

#include "support/random.h"

namespace plateau::checker {
namespace {

constexpr std::uint32_t kWidestWholeChoice = 5;
constexpr std::uint32_t kMostOutcomes = 64;
constexpr std::size_t kMostChoicesVaried = 32;

}  // namespace

std::uint32_t Outcomes::answer(std::uint32_t width, frontend::Position place) {
  const std::size_t index = answers_.size();
  const bool is_wide = width > kWidestWholeChoice;
  if (is_wide || (index >= kMostChoicesVaried && width > 1)) narrowed_.insert(place);
  // One value throughout might never leave a loop.
  if (index >= kMostChoicesVaried) return answers_.emplace_back(Random(index).below(width));
  const std::array<std::uint32_t, 3> few{0, 1, width - 1};
  if (index == choices_.size())
    choices_.push_back({0, is_wide ? static_cast<std::uint32_t>(few.size()) : width, place});
  return answers_.emplace_back(is_wide ? few.at(choices_[index].option) : choices_[index].option);
}

bool Outcomes::next() {
  answers_.clear();
  while (!choices_.empty() && choices_.back().option + 1 == choices_.back().options)
    choices_.pop_back();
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
