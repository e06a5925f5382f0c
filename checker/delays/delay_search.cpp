#include "checker/delays/delay_search.h"

#include <algorithm>
#include <utility>

#include "checker/delays/outcomes.h"
#include "frontend/bytecode/code.h"
#include "frontend/interpret/limits.h"

namespace plateau::checker {
namespace {

constexpr std::uint32_t kNoDepth = UINT32_MAX;
constexpr std::size_t kLayersAtOnce = 3;
constexpr std::uint64_t kWorkPerItem = 10;

static_assert(frontend::kMaxMachines < UINT16_MAX);

}  // namespace

DelaySearch::DelaySearch(const Subject& subject, const engine::Budget& budget,
                         std::optional<UsualAnswers> usual)
    : code_(*subject.code),
      run_(subject, budget, nullptr, frontend::kCacheEverything),
      states_(run_),
      layers_(1),
      usual_(std::move(usual)) {
  if (run_.failed()) bug_ = Bug{};
  met_limit_ = !bug_ && run_.execution().error();
  if (!run_.over()) layers_[0].stepped.push_back({.turn = next_turn(SIZE_MAX)});
  if (run_.over()) first_open_ = 1;
}

std::uint32_t DelaySearch::next_depth(const Layer& layer) {
  return std::min(layer.stepped.empty() ? kNoDepth : layer.stepped.front().depth,
                  layer.delayed.empty() ? kNoDepth : layer.delayed.front().depth);
}

// Finishing a layer says most, so the first open one gets more, until it looks endless.
std::uint64_t DelaySearch::burden(std::size_t delays) const {
  constexpr std::uint32_t kEndlessDepth = 20'000;
  const Layer& layer = layers_[delays];
  if (next_depth(layer) > kEndlessDepth) return 16 * layer.work;
  const bool is_foremost = delays == first_open_ || next_depth(layers_[delays - 1]) > kEndlessDepth;
  return is_foremost ? layer.work / 4 : layer.work;
}

// Of those that are behind all with fewer delays, the one that has had the least of its share.
std::size_t DelaySearch::pick_layer() const {
  std::size_t best = first_open_;
  std::uint32_t horizon = kNoDepth;
  for (std::size_t delays = first_open_;
       delays < std::min(layers_.size(), first_open_ + kLayersAtOnce); ++delays) {
    const std::uint32_t depth = next_depth(layers_[delays]);
    if (depth < horizon && burden(delays) < burden(best)) best = delays;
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
  const std::uint64_t key =
      std::uint64_t{item.state} << 32 | std::uint64_t{item.unusual} << 16 | item.turn;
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
    passed_on.turn = next_turn(item.turn);
    const bool has_moved = take_steps(item, delays);
    if (item.unusual > 0 || passed_on.turn == item.turn) return;
    if (has_moved) return put_off(passed_on, delays);
    item = passed_on;  // An assumption stops the machine, and that is no delay.
  }
}

void DelaySearch::put_off(const Item& item, std::size_t delays) {
  if (delays + 1 == layers_.size()) layers_.emplace_back();
  layers_[delays + 1].delayed.push_back(item);
}

// Of the machine whose turn it is, in the state that is loaded. False if all are disabled.
bool DelaySearch::take_steps(const Item& item, std::size_t delays) {
  Outcomes outcomes(narrowed_, usual_ ? &*usual_ : nullptr, item.unusual);
  const frontend::Chooser choose = [&](std::uint32_t width) {
    const frontend::Position place = run_.execution().place_of_choice();
    if (width > 1) met_choices_.insert(place);
    return outcomes.answer(width, place);
  };
  bool has_moved = false;
  for (;; states_.load(item.state)) {
    const std::uint64_t effort_before = run_.effort();
    const bool is_taken = run_.step(item.turn, choose) == frontend::StepResult::Taken;
    work_ += kWorkPerStep * (run_.effort() - effort_before);
    if (is_taken) states_.note_step_of(item.turn);
    has_moved = has_moved || is_taken;
    if (is_taken && outcomes.unusual() == item.unusual) {
      const auto link = static_cast<std::uint32_t>(links_.size());
      links_.push_back({item.link, item.turn, static_cast<std::uint32_t>(answers_.size())});
      answers_.insert(answers_.end(), outcomes.answers().begin(), outcomes.answers().end());
      if (run_.failed()) bug_ = Bug{static_cast<std::uint32_t>(delays), schedule_to(link)};
      met_limit_ = !bug_ && run_.execution().error();
      if (bug_ || met_limit_) return true;
      if (!run_.over())
        layers_[delays].stepped.push_back(
            {states_.save(), next_turn(item.turn), 0, item.depth + 1, link});
    }
    if (!outcomes.next()) break;
  }
  if (outcomes.has_more_unusual()) {
    Item rarer = item;
    ++rarer.unusual;
    put_off(rarer, delays);
  }
  return has_moved;
}

std::uint16_t DelaySearch::next_turn(std::size_t machine) const {
  return static_cast<std::uint16_t>(turn_after(run_.execution(), machine));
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
  if (!usual_) return found;
  for (const frontend::Position place : met_choices_)
    found.usual_answers.push_back(
        {code_.place(place), usual_->contains(place) && usual_->at(place)});
  return found;
}

std::uint64_t DelaySearch::bytes() const {
  constexpr std::uint64_t kBytesPerStep = 48;  // Its link, its items and its place in a table.
  return run_.execution().cached_bytes() + states_.bytes() + kBytesPerStep * links_.size() +
         sizeof(std::uint32_t) * answers_.size();
}

}  // namespace plateau::checker
