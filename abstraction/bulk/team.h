// The rules of the game that shows liveness on a diagram: what some machines can do for one monitor
// while all others stand still.
//
// A position has a settled value for each member: one with nothing to dequeue. We pick a block, and
// an opponent picks how the dequeues after it turn out. No block may send a member a message that
// the position does not hold, so those run out. docs/liveness.md has the argument.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "abstraction/bulk/blocks.h"
#include "abstraction/bulk/component.h"
#include "abstraction/diagram/list_table.h"

namespace plateau::abstraction::bulk {

class Team {
 public:
  using Values = std::span<const diagram::Value>;

  struct Play {
    Values own;                            // What its member may become.
    std::vector<diagram::Effect> effects;  // Their levels are indexes of members.
  };

  struct Reaction {
    Values values;  // None if the play is refused.
    bool cools = false;
  };

  // The members include the monitor, and every other that may refuse a step.
  Team(engine::Model& model, const std::vector<Component*>& members, const Component& monitor,
       std::uint64_t& work);

  std::size_t size() const { return members_.size(); }
  // Whether a position can have this value: a settled one, or for the monitor a hot one.
  bool may_stand(std::size_t member, diagram::Value value);
  const std::vector<Play>& plays(std::size_t member, diagram::Value value);
  Reaction react(std::size_t member, diagram::Value value, diagram::Action action);

  std::size_t bytes() const;

 private:
  struct Member {
    Component* level;
    absl::flat_hash_map<diagram::Value, Values> settled{};
    absl::flat_hash_map<diagram::Value, std::vector<Play>> plays{};
    absl::flat_hash_map<std::pair<diagram::Value, diagram::Action>, Reaction> reactions{};
  };

  std::optional<diagram::Level> member_in(engine::Slot slot) const;
  Values settle(Member& member, diagram::Value value);
  std::optional<Play> play_of(Member& member, engine::Cell from, const Block& block);
  bool add_send(const Member& sender, const engine::Move& move, engine::QueueIndex& own,
                Play& play);
  Reaction observe(Member& member, diagram::Value value, std::span<const std::uint32_t> messages);

  engine::Model& model_;
  std::vector<Member> members_;
  const Component& monitor_;
  std::uint64_t& work_;
  diagram::ListTable<diagram::Value> lists_;
  diagram::ListTable<std::uint32_t> actions_;
};

}  // namespace plateau::abstraction::bulk
