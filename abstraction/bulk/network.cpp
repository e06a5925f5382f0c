#include "abstraction/bulk/network.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <set>

#include "support/containers/make_room.h"

namespace plateau::abstraction::bulk {

using diagram::Level;
using diagram::Value;
using engine::Cell;
using engine::Slot;

// Machines stand in order of creation from the bottom, each with its wires above it. An event
// costs less the lower its top is, so monitors go below them. But where most messages are ambient,
// the machines move almost freely, and are best closed before any monitor tells their states apart.
Network::Network(engine::Automata& automata, Channels& channels, Knowledge& knowledge)
    : automata_(automata), knowledge_(knowledge), meter_(knowledge.work, automata) {
  std::vector<Slot> order = knowledge.machines;
  std::sort(order.begin(), order.end(), [&](Slot first, Slot second) {
    return engine::Automata::precedes(automata[first], automata[second]);
  });
  std::stable_partition(order.begin(), order.end(), [&](Slot slot) {
    return automata[slot].info().is_monitor == (channels.first().rung != Rung::Ambient);
  });
  for (const Slot slot : order) {
    machine_levels_[slot] = add_level(slot, channels, false);
    for (const auto& wire : knowledge.wires) {
      if (wire.first == slot) wire_levels_[wire] = add_level(wire.second, channels, true);
    }
  }
  reactions_.resize(levels_.size());
}

Level Network::add_level(Slot slot, Channels& channels, bool is_wire) {
  engine::Automaton& machine = automata_[slot];
  Mailbox& mailbox =
      knowledge_.mailboxes.try_emplace(slot, automata_.model(), machine, channels, knowledge_.work)
          .first->second;
  levels_.emplace_back(machine, mailbox, knowledge_, is_wire);
  knowledge_.work += 10 * kWorkPerCell;
  return static_cast<Level>(levels_.size() - 1);
}

Level Network::level_of(Slot slot) {
  if (const auto found = machine_levels_.find(slot); found != machine_levels_.end()) {
    return found->second;
  }
  knowledge_.meet(slot);
  throw Outdated{};
}

// A new wire comes with one from each machine of the same type, which saves many rounds.
Level Network::wire_level(Slot sender, Slot target) {
  if (const auto found = wire_levels_.find({sender, target}); found != wire_levels_.end()) {
    return found->second;
  }
  for (const Slot slot : knowledge_.machines) {
    if (automata_[slot].info().type == automata_[sender].info().type) {
      knowledge_.wires.emplace(slot, target);
    }
  }
  throw Outdated{};
}

diagram::Action Network::action_of(Verb verb, std::uint32_t argument) {
  return actions_.intern(std::array<std::uint32_t, 2>{verb, argument});
}

std::vector<Value> Network::first_state() {
  std::vector<Value> state;
  state.reserve(levels_.size());
  const std::vector<engine::Start>& starts = automata_.starts();
  for (Component& each : levels_) {
    const Slot slot = each.machine().slot();
    const bool exists = slot < starts.size() && !each.is_wire();
    state.push_back(
        each.value_of(exists ? Cell{each.machine().index_of(starts[slot].local)} : Cell{}));
  }
  return state;
}

diagram::Moves Network::moves(Level level, Value value) {
  if (!levels_[level].is_expanded(value)) expand(level, value);
  return levels_[level].moves(value);
}

void Network::expand(Level level, Value value) {
  Component& component = levels_[level];
  const Cell cell = component.cell(value);
  std::vector<Block> blocks;
  if (component.begin_moves(value)) {
    blocks = blocks_from(component.machine(), cell.local, knowledge_.has_whole_blocks);
  }
  for (const Block& block : blocks) add_block(level, cell, block);
  if (component.is_wire()) add_takes(level, cell);
  component.end_moves(value, !blocks.empty());
  meter_.tick();
}

void Network::add_takes(Level level, Cell cell) {
  Component& wire = levels_[level];
  for (const Mailbox::Dequeue& taken : wire.mailbox().takes(cell.queue)) {
    const diagram::Effect effect{level_of(wire.machine().slot()),
                                 action_of(taken.is_guess ? TakeGuess : Take, taken.letter)};
    wire.add_move(events_.intern(level, {effect}), taken.after);
  }
}

void Network::add_block(Level level, Cell cell, const Block& block) {
  const Place from{levels_[level].machine().slot(), cell.local};
  knowledge_.causes.note_step(from, {from.first, block.next});
  knowledge_.work += kWorkPerCell + block.later.size();
  Effects effects;
  if (block.first->kind == engine::StepKind::Create) add_creations(from, block, effects);
  if (block.first->kind == engine::StepKind::Send)
    add_send(from, *block.first, cell.queue, effects);
  if (cell.queue == kForbidden) return;
  add_observers(from, block, effects);
  levels_[level].add_move(events_.intern(level, std::move(effects)), {block.next, cell.queue});
}

void Network::add_send(Place from, const engine::Move& move, engine::QueueIndex& own,
                       Effects& effects) {
  const Level target = level_of(move.target);
  Mailbox& mailbox = levels_[target].mailbox();
  const Letter letter = mailbox.note_send(from.first, move.message);
  knowledge_.causes.note_send(from, move.target, move.message);
  const Home home = mailbox.home(letter);
  knowledge_.contacts.emplace(from.first, move.target,
                              home == Home::Queue ? Contact::Message : Contact::Hidden);
  if (home == Home::Queue && move.target == from.first) {
    own = mailbox.after_send(own, letter);
  } else if (home != Home::Nowhere) {
    effects.push_back({home == Home::Queue ? target : wire_level(from.first, move.target),
                       action_of(Deliver, letter)});
  }
}

void Network::add_creations(Place from, const Block& block, Effects& effects) {
  std::vector<const engine::Move*> creations{block.first};
  std::copy_if(block.later.begin(), block.later.end(), std::back_inserter(creations),
               [](const engine::Move* move) { return move->kind == engine::StepKind::Create; });
  for (const engine::Move* move : creations) knowledge_.meet(move->target);
  if (knowledge_.machines.size() > kMostMachines) throw Trouble{from, true};
  for (const engine::Move* move : creations) {
    knowledge_.causes.note_step(from, {move->target, move->started});
    knowledge_.contacts.emplace(from.first, move->target, Contact::Creation);
    effects.push_back({level_of(move->target), action_of(Start, move->started)});
  }
}

void Network::add_observers(Place from, const Block& block, Effects& effects) {
  std::map<Level, std::vector<std::uint32_t>> seen;
  const auto show = [&](const engine::Move& move, Verb verb) {
    for (const Slot monitor : automata_[from.first].audience(move)) {
      ++knowledge_.work;
      knowledge_.causes.note_send(from, monitor, move.message);
      knowledge_.contacts.emplace(from.first, monitor, Contact::Observation);
      std::vector<std::uint32_t>& action = seen[level_of(monitor)];
      if (action.empty()) action.push_back(verb);
      action.push_back(move.message);
    }
  };
  show(*block.first, Observe);
  for (const engine::Move* move : block.later) show(*move, ObserveLater);
  for (const auto& [level, action] : seen) effects.push_back({level, actions_.intern(action)});
}

Value Network::react(Level level, Value value, diagram::Action action) {
  auto& known = reactions_[level];
  ++knowledge_.work;
  if (const auto found = known.find({value, action}); found != known.end()) return found->second;
  knowledge_.work += kWorkPerMove;
  const Value next = levels_[level].after(value, actions_[action]);
  make_room_for_one(known);
  known.emplace(std::pair(value, action), next);
  meter_.tick();
  return next;
}

bool Network::has_missed_messages() {
  return std::any_of(levels_.begin(), levels_.end(),
                     [](Component& each) { return each.has_missed_messages(); });
}

std::vector<std::string> Network::obliged_types() {
  std::vector<std::string> types;
  for (Component& each : levels_) {
    if (each.may_be_obliged()) types.push_back(each.machine().info().type);
  }
  return types;
}

std::vector<std::string> Network::cooling_types(Level level) {
  const Component& monitor = levels_[level];
  const auto is_hot = [&](Value value) { return monitor.is_hot(value, automata_.model()); };
  std::set<std::string> types;
  for (const auto& [cause, next] : reactions_[level]) {
    ++knowledge_.work;
    if (next == diagram::kDisabled || !is_hot(cause.first) || is_hot(next)) continue;
    const engine::MessageId last = actions_[cause.second].back();
    types.insert(
        automata_[knowledge_.causes.first_sender(monitor.machine().slot(), last)].info().type);
  }
  return {types.begin(), types.end()};
}

std::optional<std::string> Network::crowded_type() const {
  for (const Component& each : levels_) {
    if (each.mailbox().is_crowded()) return each.machine().info().type;
  }
  return std::nullopt;
}

std::size_t Network::bytes() const {
  std::size_t total = actions_.bytes();
  for (const Component& each : levels_) total += each.bytes();
  for (const auto& known : reactions_) total += known.capacity() * sizeof(*known.begin());
  return total;
}

}  // namespace plateau::abstraction::bulk
