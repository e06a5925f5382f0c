// Explores every run of a round-robin scheduler under a growing bound on delays, after Johnson and
// Wahl (CAV 2021). Queues are unbounded. Each number of delays is a layer that is searched breadth
// first, never deeper than the one before it. So even an endless layer yields a guarantee.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <set>
#include <vector>

#include "checker/delays/saved_states.h"
#include "checker/delays/usual_answers.h"
#include "checker/terms/result.h"
#include "checker/trace/run.h"

namespace plateau::checker {

class DelaySearch {
 public:
  struct Bug {
    std::uint32_t delays = 0;
    frontend::Schedule schedule;
  };

  // Keeps references to the first two. With usual answers, each other one costs a delay.
  DelaySearch(const Subject& subject, const engine::Budget& budget,
              std::optional<UsualAnswers> usual = {});

  // Expands one state. After engine::OutOfBudget, only the const methods may be used.
  void advance();
  // It has a bug, has met a limit of the interpreter, or has seen every run.
  bool is_over() const { return bug_ || met_limit_ || first_open_ == layers_.size(); }

  // Whether choices keep it from getting through the runs with no delay.
  bool is_held_up_by_choices() const { return first_open_ == 0 && !met_choices_.empty(); }

  const std::optional<Bug>& bug() const { return bug_; }
  // Nothing if it has no guarantee yet.
  std::optional<DelayCoverage> coverage() const;
  std::uint64_t work() const { return work_ + states_.work(); }
  std::uint64_t bytes() const;

 private:
  // A step, and the one before it.
  struct Link {
    std::uint32_t previous = 0;
    std::uint32_t machine = 0;
    std::uint32_t first_answer = 0;
  };

  struct Item {
    std::uint32_t state = 0;
    std::uint16_t turn = 0;     // The enabled machine that moves next.
    std::uint16_t unusual = 0;  // The answers in that step that are paid for.
    std::uint32_t depth = 0;
    std::uint32_t link = 0;
  };

  struct Layer {
    std::deque<Item> stepped;  // Both in order of depth.
    std::deque<Item> delayed;
    absl::flat_hash_map<std::uint64_t, std::uint32_t> depths;  // By the rest of an item.
    std::uint64_t work = 0;
  };

  static std::uint32_t next_depth(const Layer& layer);
  std::uint64_t burden(std::size_t delays) const;
  std::size_t pick_layer() const;
  bool is_new(const Item& item, std::size_t delays);
  void expand(Item item, std::size_t delays);
  bool take_steps(const Item& item, std::size_t delays);
  std::uint16_t next_turn(std::size_t machine) const;
  void put_off(const Item& item, std::size_t delays);
  frontend::Schedule schedule_to(std::uint32_t link);

  const frontend::Code& code_;
  Run run_;
  SavedStates states_;
  std::deque<Layer> layers_;
  std::size_t first_open_ = 0;  // Those before it are complete.
  std::deque<Link> links_{Link{}};
  std::deque<std::uint32_t> answers_;
  std::optional<UsualAnswers> usual_;
  std::set<frontend::Position> met_choices_;
  std::set<frontend::Position> narrowed_;
  std::optional<Bug> bug_;
  bool met_limit_ = false;
  std::uint64_t work_ = 0;
};

}  // namespace plateau::checker
