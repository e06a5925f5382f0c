// Whether a team can cool its monitor from every position that a diagram shows of it.
//
// A position is won if some play cools, or has only outcomes that are won. Each pass is a
// depth-first search of the positions that are not yet, so a win is handed back along the whole
// way that led to it. It keeps a byte for each position, and no edges.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "abstraction/bulk/team.h"
#include "abstraction/diagram/shadow.h"

namespace plateau::abstraction::bulk {

class TeamGame {
 public:
  // Keeps references to all three, and adds to `work` what it does.
  TeamGame(Team& team, const diagram::Shadow& positions, std::uint64_t& work);

  // Goes on until it knows, or until the work has passed the limit.
  std::optional<bool> play(std::uint64_t limit);

  std::size_t bytes() const {
    return marks_.size() + agenda_.capacity() * sizeof(Index) + path_.capacity() * sizeof(Visit);
  }

 private:
  using Index = diagram::Shadow::Index;

  enum class Mark : std::uint8_t { Fresh, Tried, Won };
  enum class Worth : std::uint8_t { Refused, NotNow, Open, Wins };

  // Its part of the agenda runs to the end, whenever it is the last of the path.
  struct Visit {
    Index position;
    std::size_t first;
    std::size_t next;
  };

  static constexpr Index kEndOfPlay = UINT32_MAX;

  std::optional<bool> begin_pass();
  void enter(Index position);
  void go_on();
  void leave(bool is_won);
  Worth weigh(std::size_t member, const Team::Play& play);
  bool list_outcomes(std::size_t change);

  Team& team_;
  const diagram::Shadow& positions_;
  std::uint64_t& work_;
  std::vector<Mark> marks_;
  Index unwon_ = 0;
  Index unwon_before_pass_ = 0;
  Index next_root_ = 0;
  bool is_stuck_ = false;
  std::vector<Visit> path_;
  std::vector<Index> agenda_;  // The outcomes that are not yet won, play by play.
  std::vector<diagram::Value> from_;
  std::vector<diagram::Value> to_;
  std::vector<std::pair<std::size_t, Team::Values>> changes_;
};

}  // namespace plateau::abstraction::bulk
