// The loop that shares effort: one level of the exhaustive search, then each tactic's turns.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "abstraction/deepening.h"
#include "checker/effort/outlook.h"
#include "checker/effort/tactic.h"
#include "engine/pace.h"

namespace plateau::checker {

class Portfolio {
 public:
  // Called on the caller's thread, many times a second, while no search is running. Returning
  // false ends the check with the verdict reached so far.
  using Listener = std::function<bool(const Progress&)>;

  // Keeps references to the first three.
  Portfolio(engine::Model& model, const abstraction::Options& options, engine::Budget& budget,
            Listener listener = {});

  // For the tactics' own searches.
  engine::Pace& pace() { return pace_; }
  void add(std::unique_ptr<Tactic> tactic) { tactics_.push_back(std::move(tactic)); }
  // Keeps a reference.
  void yield_to_hunts(Outlook& outlook) { outlook_ = &outlook; }
  const std::vector<std::unique_ptr<Tactic>>& tactics() const { return tactics_; }

  // Does a short piece of work. False once there is nothing left to do.
  bool advance();
  // After the memory has run out: frees all that refers to the model, and lets the light tactics go
  // on.
  void go_on_lightly();

  const abstraction::Result& result() const { return result_; }
  // Whether the search had its error only after a tactic's bug was due to end it. With other timing
  // it would not have got so far.
  bool search_was_late() const { return search_was_late_; }
  bool is_searching() const { return stage_ == Stage::Searching; }
  bool has_light_find() const;
  // Whether a tactic has ended the work with a bug.
  bool was_ended_by_find() const { return was_ended_by_find_; }
  Progress progress() const;

 private:
  enum class Stage : std::uint8_t { Searching, LastTurns, Over };
  struct Ended {};

  void search_level();
  bool give_turns(bool (*wanted)(const Tactic&));
  void follow(const Finding& finding);
  void report();
  void report_if_due();
  void end_if_called_off(const Progress& now);
  bool should_settle();
  void end_search(Stage next);

  engine::Model& model_;
  const abstraction::Options& options_;
  Listener listener_;
  engine::Pace pace_;
  abstraction::Result result_;
  std::optional<abstraction::Deepening> search_;
  std::vector<std::unique_ptr<Tactic>> tactics_;
  Outlook* outlook_ = nullptr;
  std::uint64_t yielded_ = 0;  // By the last level.
  Stage stage_ = Stage::Searching;
  Progress last_progress_;  // Of the search alone, once it is gone.
  std::optional<Progress> first_proof_;
  std::uint64_t reported_work_ = 0;
  bool search_was_late_ = false;
  bool was_ended_by_find_ = false;
};

}  // namespace plateau::checker
