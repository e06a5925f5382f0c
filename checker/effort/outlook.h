// How much of the effort goes to hunting for bugs: the more, the less likely the search is to end.
#pragma once

#include <cstdint>

namespace plateau::checker {

class Outlook {
 public:
  // The totals of the search at the end of a level.
  struct Level {
    std::uint32_t bound = 0;  // Of the next level.
    std::uint64_t states = 0;
    std::uint64_t work = 0;
    std::uint64_t interpreting = 0;  // Of that work.
  };

  void note(const Level& level);

  // The work that hunts have earned once the search has done this much, also within a level. It
  // never falls.
  std::uint64_t earned(std::uint64_t search_work) const;

 private:
  double earned_from_start(std::uint64_t search_work) const;

  Level last_{.bound = 1};
  std::uint64_t widest_level_ = 0;  // Of this bound.
  double earned_ = 0;               // By the last level.
  double patience_ = 0;  // The work of the search at which hunts get as much; 0 before a level.
};

}  // namespace plateau::checker
