// The abstract system as the levels of a diagram, and the events between them. An atomic block is
// one event.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "abstraction/bulk/blocks.h"
#include "abstraction/bulk/component.h"
#include "abstraction/bulk/costs.h"
#include "abstraction/diagram/saturation.h"
#include "engine/automata/automata.h"

namespace plateau::abstraction::bulk {

class Network final : public diagram::Rules {
 public:
  Network(engine::Automata& automata, Channels& channels, Knowledge& knowledge);

  std::vector<diagram::Value> first_state();

  diagram::Moves moves(diagram::Level level, diagram::Value value) override;
  diagram::Value react(diagram::Level level, diagram::Value value, diagram::Action action) override;
  const diagram::Events& events() const override { return events_; }
  std::uint64_t work() const override { return knowledge_.work; }
  // Brings the work up to date with all that anyone has asked of the model.
  void settle_work() { meter_.settle(); }
  std::size_t bytes() const;

  std::vector<Component>& levels() { return levels_; }

  bool has_missed_messages();
  // Of the machines that some message may oblige to send.
  std::vector<std::string> obliged_types();
  // Of machines that have been seen to cool the monitor of that level.
  std::vector<std::string> cooling_types(diagram::Level level);
  std::optional<std::string> crowded_type() const;

 private:
  using Effects = std::vector<diagram::Effect>;

  diagram::Level add_level(engine::Slot slot, Channels& channels, bool is_wire);
  diagram::Level level_of(engine::Slot slot);
  diagram::Level wire_level(engine::Slot sender, engine::Slot target);
  diagram::Action action_of(Verb verb, std::uint32_t argument);
  void expand(diagram::Level level, diagram::Value value);
  void add_takes(diagram::Level level, engine::Cell cell);
  void add_block(diagram::Level level, engine::Cell cell, const Block& block);
  void add_send(Place from, const engine::Move& move, engine::QueueIndex& own, Effects& effects);
  void add_creations(Place from, const Block& block, Effects& effects);
  void add_observers(Place from, const Block& block, Effects& effects);

  engine::Automata& automata_;
  Knowledge& knowledge_;
  Meter meter_;
  std::vector<Component> levels_;
  absl::flat_hash_map<engine::Slot, diagram::Level> machine_levels_;
  absl::flat_hash_map<std::pair<engine::Slot, engine::Slot>, diagram::Level> wire_levels_;
  diagram::Events events_;
  diagram::ListTable<std::uint32_t> actions_;
  // By level.
  std::vector<absl::flat_hash_map<std::pair<diagram::Value, diagram::Action>, diagram::Value>>
      reactions_;
};

}  // namespace plateau::abstraction::bulk
