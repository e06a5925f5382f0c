// How much of the effort goes to hunting for bugs: the more, the less likely the search is to end.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace plateau::checker {

// From the states stored before a round and after each of its levels: how many more it will store
// for each that it has. Nothing after too few levels.
std::optional<double> forecast_of_round(const std::vector<std::uint64_t>& totals);

class Outlook {
 public:
  // The totals of the search at the end of a level.
  struct Level {
    std::uint32_t bound = 0;  // Of the next level.
    std::uint64_t states = 0;
    std::uint64_t work = 0;
  };

  // In units of work. Within one search, neither falls.
  struct Earnings {
    double beside = 0;   // What hunts get in any case.
    double yielded = 0;  // What the search leaves to them, for it is unlikely to end.
  };

  // For a program of so many instructions.
  explicit Outlook(std::size_t instructions);

  // What the first random runs have shown, before the search.
  void note_runs(std::uint64_t most_steps, bool have_all_ended);
  // Hunts keep what they have earned beside an earlier one.
  void begin_search();
  // The search is given up, after this much work with that of its provers.
  void note_lost_work(std::uint64_t work);
  void note(const Level& level);

  // Once the search has done this much, also within a level.
  Earnings earned(std::uint64_t search_work) const;

 private:
  enum class Prospect : std::uint8_t { Ending, Widening, Hopeless };

  // Of the runs. Those of an abyss go on in a large program, far beyond where a search gets.
  enum class Depth : std::uint8_t { Shallow, Usual, Abyss };

  Earnings earned_from_start(std::uint64_t search_work) const;
  Prospect judge_prospect();

  std::size_t instructions_;
  Depth depth_ = Depth::Usual;
  double head_start_;  // Of the search.
  Level last_{.bound = 1};
  std::vector<std::uint64_t> totals_{0};   // Of this round.
  std::uint64_t next_forecast_ = 0;        // At so much work.
  std::optional<double> states_foreseen_;  // Of this round, when it first seemed to be ending.
  Prospect prospect_ = Prospect::Widening;
  Earnings earned_;  // By the last level.
};

}  // namespace plateau::checker
