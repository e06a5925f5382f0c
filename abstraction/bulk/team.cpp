#include "abstraction/bulk/team.h"

#include <absl/container/flat_hash_set.h>

#include <array>
#include <map>

#include "abstraction/bulk/costs.h"
#include "support/containers/make_room.h"

namespace plateau::abstraction::bulk {

using diagram::Value;

Team::Team(engine::Model& model, const std::vector<Component*>& members, const Component& monitor,
           std::uint64_t& work)
    : model_(model), monitor_(monitor), work_(work) {
  for (Component* level : members) members_.push_back({level});
}

std::optional<diagram::Level> Team::member_in(engine::Slot slot) const {
  for (diagram::Level index = 0; index < members_.size(); ++index) {
    if (members_[index].level->machine().slot() == slot) return index;
  }
  return std::nullopt;
}

bool Team::may_stand(std::size_t member, Value value) {
  if (members_[member].level != &monitor_) return settle(members_[member], value).front() == value;
  return monitor_.is_hot(value, model_);
}

// The values that dequeues lead to, until there is none to take. Each shortens a real queue, so the
// opponent cannot go round them for ever.
Team::Values Team::settle(Member& member, Value value) {
  if (const auto known = member.settled.find(value); known != member.settled.end()) {
    return known->second;
  }
  Component& level = *member.level;
  std::vector<Value> ends;
  std::vector<Value> open{value};
  absl::flat_hash_set<Value> seen{value};
  while (!open.empty()) {
    const Value from = open.back();
    open.pop_back();
    const engine::Cell cell = level.cell(from);
    std::vector<Mailbox::Dequeue> dequeues;
    if ((level.machine().traits(cell.local) & engine::kWaiting) != 0 && cell.queue != kOverflow) {
      dequeues = level.mailbox().dequeues(cell);
    }
    if (dequeues.empty()) ends.push_back(from);
    for (const Mailbox::Dequeue& dequeue : dequeues) {
      const Value next = level.value_of(dequeue.after);
      if (seen.insert(next).second) open.push_back(next);
    }
  }
  make_room_for_one(member.settled);
  return member.settled[value] = lists_[lists_.intern(ends)];
}

const std::vector<Team::Play>& Team::plays(std::size_t member, Value value) {
  Member& mover = members_[member];
  make_room_for_one(mover.plays);
  const auto [found, is_new] = mover.plays.try_emplace(value);
  if (!is_new) return found->second;
  engine::Automaton& machine = mover.level->machine();
  const engine::Cell from = mover.level->cell(value);
  if ((machine.traits(from.local) & (engine::kRunning | engine::kWakesByItself)) != 0) {
    for (const Block& block : blocks_from(machine, from.local, true)) {
      work_ += kWorkPerCell;
      if (std::optional<Play> play = play_of(mover, from, block)) {
        found->second.push_back(std::move(*play));
      }
    }
  }
  return found->second;
}

std::optional<Team::Play> Team::play_of(Member& member, engine::Cell from, const Block& block) {
  Play play;
  std::map<diagram::Level, std::vector<std::uint32_t>> seen;
  std::vector<const engine::Move*> moves{block.first};
  moves.insert(moves.end(), block.later.begin(), block.later.end());
  for (const engine::Move* move : moves) {
    if (move->kind == engine::StepKind::Send && !add_send(member, *move, from.queue, play)) {
      return std::nullopt;
    }
    if (move->kind == engine::StepKind::Create) {
      const std::array<std::uint32_t, 2> start{Start, move->started};
      if (const auto made = member_in(move->target)) {
        play.effects.push_back({*made, actions_.intern(start)});
      }
    }
    for (const engine::Slot monitor : member.level->machine().audience(*move)) {
      if (const auto watcher = member_in(monitor)) {
        seen.try_emplace(*watcher, 1, Observe).first->second.push_back(move->message);
      }
    }
  }
  for (const auto& [watcher, action] : seen) {
    play.effects.push_back({watcher, actions_.intern(action)});
  }
  play.own = settle(member, member.level->value_of({block.next, from.queue}));
  return play;
}

// False if we may not make this send, or may not be able to.
bool Team::add_send(const Member& sender, const engine::Move& move, engine::QueueIndex& own,
                    Play& play) {
  if (move.guarded) return false;
  const std::optional<diagram::Level> target = member_in(move.target);
  if (!target) return true;
  Mailbox& mailbox = members_[*target].level->mailbox();
  const Letter letter = mailbox.note_send(sender.level->machine().slot(), move.message);
  if (mailbox.home(letter) != Home::Queue) return false;
  if (&members_[*target] == &sender) {
    own = mailbox.after_send(own, letter);
  } else {
    const std::array<std::uint32_t, 2> delivery{Deliver, letter};
    play.effects.push_back({*target, actions_.intern(delivery)});
  }
  return true;
}

Team::Reaction Team::react(std::size_t member, Value value, diagram::Action action) {
  Member& target = members_[member];
  if (const auto known = target.reactions.find({value, action}); known != target.reactions.end()) {
    return known->second;
  }
  work_ += kWorkPerMove;
  const std::span<const std::uint32_t> words = actions_[action];
  const Reaction reaction = words[0] == Observe
                                ? observe(target, value, words.subspan(1))
                                : Reaction{settle(target, target.level->after(value, words))};
  make_room_for_one(target.reactions);
  return target.reactions[{value, action}] = reaction;
}

Team::Reaction Team::observe(Member& member, Value value, std::span<const std::uint32_t> messages) {
  engine::Automaton& monitor = member.level->machine();
  engine::LocalIndex local = member.level->cell(value).local;
  bool cools = false;
  for (const engine::MessageId message : messages) {
    const engine::LocalIndex next = monitor.receive(local, message);
    if (next == engine::kRefused) return {};
    cools = cools || (member.level == &monitor_ &&
                      model_.least_heat(monitor.id_of(local), message) != engine::Heat::Hot);
    local = next;
  }
  return {settle(member, member.level->value_of({local})), cools};
}

std::size_t Team::bytes() const {
  constexpr std::size_t kBytesPerValue = 200;
  std::size_t total = lists_.bytes() + actions_.bytes();
  for (const Member& member : members_) {
    total += kBytesPerValue * member.plays.size() +
             member.reactions.capacity() * sizeof(*member.reactions.begin());
  }
  return total;
}

}  // namespace plateau::abstraction::bulk
