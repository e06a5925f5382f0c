// Shows that each monitor can cool from every state of a closed diagram. For one monitor after
// another, it lets ever larger teams play: a small one has few positions, and any one is sound.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "abstraction/bulk/network.h"
#include "abstraction/bulk/team_game.h"

namespace plateau::abstraction::bulk {

class CoolingProof {
 public:
  CoolingProof(engine::Automata& automata, Network& network, Knowledge& knowledge,
               const diagram::Forest& forest, diagram::Node states);

  // Works for about that long. Answers once it has the proof, or no team is left to try.
  std::optional<bool> advance(std::uint64_t allowance);

  // Of the machines in the last team.
  const std::vector<std::string>& types() const { return types_; }
  std::size_t bytes() const;

 private:
  void begin_monitor();
  void begin_game();
  void end_game();
  bool enlist();
  bool is_in_team(engine::Slot slot) const;

  engine::Automata& automata_;
  Network& network_;
  Knowledge& knowledge_;
  const diagram::Forest& forest_;
  diagram::Node states_;
  std::vector<diagram::Level> monitors_;  // Still to do, from the last.
  std::vector<std::string> types_;
  std::optional<Team> team_;
  std::optional<diagram::Shadow> positions_;
  std::optional<TeamGame> game_;
};

}  // namespace plateau::abstraction::bulk
