#include "checker/delays/delay_search.h"

#include <algorithm>

#include "checker/delays/outcomes.h"
#include "frontend/bytecode/code.h"

namespace plateau::checker {
namespace {

constexpr std::uint32_t kNoDepth = UINT32_MAX;
constexpr std::size_t kLayersAtOnce = 3;
constexpr std::uint64_t kWorkPerItem = 10;
constexpr std::uint64_t kWorkPerTriedStep = 12;

}  // namespace

DelaySearch::DelaySearch(const Subject& subject, const engine::Budget& budget)
    : code_(*subject.code), run_(subject, budget), states_(run_), layers_(1) {
  if (run_.failed()) bug_ = Bug{};
  met_limit_ = !bug_ && run_.execution().error();
  if (!run_.over())
    layers_[0].stepped.push_back(
        {.turn = static_cast<std::uint32_t>(run_.execution().enabled()[0])});
  if (run_.over()) first_open_ = 1;
}

std::uint32_t DelaySearch::next_depth(const Layer& layer) {
  return std::min(layer.stepped.empty() ? kNoDepth : layer.stepped.front().depth,
                  layer.delayed.empty() ? kNoDepth : layer.delayed.front().depth);
}

// Of those that are behind all with fewer delays, the one that has had the least work.
std::size_t DelaySearch::pick_layer() const {
  std::size_t best = first_open_;
  std::uint32_t horizon = kNoDepth;
  for (std::size_t delays = first_open_;
       delays < std::min(layers_.size(), first_open_ + kLayersAtOnce); ++delays) {
    const std::uint32_t depth = next_depth(layers_[delays]);
    if (depth < horizon && layers_[delays].work < layers_[best].work) best = delays;
    horizon = std::min(horizon, depth);
  }
  return best;
}

// An item stays in its queue until it is expanded in full, so that no guarantee counts it sooner.
void DelaySearch::advance() {
  const std::size_t delays = pick_layer();
  Layer& layer = layers_[delays];
  const bool takes_stepped =
      !layer.stepped.empty() && layer.stepped.front().depth == next_depth(layer);
  std::deque<Item>& queue = takes_stepped ? layer.stepped : layer.delayed;
  const std::uint64_t work_before = work();
  work_ += kWorkPerItem;
  expand(queue.front(), delays);
  if (bug_ || met_limit_) return;
  queue.pop_front();
  layer.work += work() - work_before;
  while (first_open_ < layers_.size() && next_depth(layers_[first_open_]) == kNoDepth)
    ++first_open_;
}

// Unless it was expanded with no more delays and no more steps.
bool DelaySearch::is_new(const Item& item, std::size_t delays) {
  const std::uint64_t key = std::uint64_t{item.state} << 32 | item.turn;
  for (std::size_t fewer = 0; fewer < delays; ++fewer) {
    ++work_;
    const auto known = layers_[fewer].depths.find(key);
    if (known != layers_[fewer].depths.end() && known->second <= item.depth) return false;
  }
  return layers_[delays].depths.try_emplace(key, item.depth).second;
}

void DelaySearch::expand(Item item, std::size_t delays) {
  while (is_new(item, delays)) {
    states_.load(item.state);
    Item passed_on = item;
    passed_on.turn = turn_after(item.turn);
    if (!take_steps(item, delays)) {
      item = passed_on;  // An assumption stops the machine, and that is no delay.
      continue;
    }
    if (passed_on.turn == item.turn) return;
    if (delays + 1 == layers_.size()) layers_.emplace_back();
    return layers_[delays + 1].delayed.push_back(passed_on);
  }
}

// Of the machine whose turn it is, in the state that is loaded. False if all are disabled.
bool DelaySearch::take_steps(const Item& item, std::size_t delays) {
  Outcomes outcomes(narrowed_);
  const frontend::Chooser choose = [&](std::uint32_t width) {
    return outcomes.answer(width, run_.execution().place_of_choice());
  };
  for (bool has_moved = false;; states_.load(item.state)) {
    const std::uint64_t cost_before = run_.cost();
    const bool is_taken = run_.step(item.turn, choose) == frontend::StepResult::Taken;
    work_ += kWorkPerTriedStep * (run_.cost() - cost_before);
    if (is_taken) {
      has_moved = true;
      states_.note_step_of(item.turn);
      const auto link = static_cast<std::uint32_t>(links_.size());
      links_.push_back({item.link, item.turn, static_cast<std::uint32_t>(answers_.size())});
      answers_.insert(answers_.end(), outcomes.answers().begin(), outcomes.answers().end());
      if (run_.failed()) bug_ = Bug{static_cast<std::uint32_t>(delays), schedule_to(link)};
      met_limit_ = !bug_ && run_.execution().error();
      if (bug_ || met_limit_) return true;
      if (!run_.over())
        layers_[delays].stepped.push_back(
            {states_.save(), turn_after(item.turn), item.depth + 1, link});
    }
    if (!outcomes.next()) return has_moved;
  }
}

std::uint32_t DelaySearch::turn_after(std::size_t machine) const {
  const std::vector<std::size_t>& enabled = run_.execution().enabled();
  const auto next = std::upper_bound(enabled.begin(), enabled.end(), machine);
  return static_cast<std::uint32_t>(next == enabled.end() ? enabled.front() : *next);
}

// The run is at the end of these steps, so it has every machine that they name.
frontend::Schedule DelaySearch::schedule_to(std::uint32_t link) {
  frontend::Schedule schedule;
  for (; link != 0; link = links_[link].previous) {
    const auto end = link + 1 < links_.size() ? answers_.begin() + links_[link + 1].first_answer
                                              : answers_.end();
    schedule.push_back({run_.execution().machine_name(links_[link].machine),
                        {answers_.begin() + links_[link].first_answer, end}});
  }
  std::reverse(schedule.begin(), schedule.end());
  return schedule;
}

std::optional<DelayCoverage> DelaySearch::coverage() const {
  if (met_limit_ && states_.size() == 1) return std::nullopt;
  DelayCoverage found{.states = states_.size()};
  if (first_open_ > 0)
    found.guarantees.push_back({static_cast<std::uint32_t>(first_open_ - 1), {}});
  std::uint32_t steps = kNoDepth;
  for (std::size_t delays = first_open_;
       delays < std::min(layers_.size(), first_open_ + kLayersAtOnce); ++delays) {
    steps = std::min(steps, next_depth(layers_[delays]));
    if (steps == 0) break;
    if (!found.guarantees.empty() && found.guarantees.back().steps == steps)
      found.guarantees.pop_back();
    found.guarantees.push_back({static_cast<std::uint32_t>(delays), steps});
  }
  if (found.guarantees.empty()) return std::nullopt;
  for (const frontend::Position place : narrowed_)
    found.narrowed_choices.push_back(code_.place(place));
  return found;
}

std::uint64_t DelaySearch::bytes() const {
  constexpr std::uint64_t kBytesPerStep = 80;  // Its link, its items and its place in a table.
  return states_.bytes() + kBytesPerStep * links_.size() + sizeof(std::uint32_t) * answers_.size();
}

}  // namespace plateau::checker
