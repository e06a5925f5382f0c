#include "abstraction/bulk/network.h"

#include <algorithm>
#include <array>
#include <map>

namespace plateau::abstraction::bulk {
namespace {

using diagram::kDisabled;
using diagram::Level;
using diagram::Value;
using engine::Cell;
using engine::LocalIndex;

constexpr std::size_t kMostMachines = 128;
constexpr std::uint32_t kMostGuesses = 48;
constexpr std::uint64_t kWorkPerCell = 10;
constexpr std::uint64_t kWorkPerMove = 5;
constexpr std::uint64_t kWorkPerAnswer = 60;

bool has_halted(const engine::Automaton& machine, LocalIndex local) {
  return local != engine::kNotCreated && machine.traits(local) == 0;
}

// Adds to `work` what the model and a mailbox do during its life.
class Charge {
 public:
  Charge(std::uint64_t& work, const engine::Automata& automata, const Mailbox& mailbox)
      : work_(work), automata_(automata), mailbox_(mailbox), before_(total()) {}
  ~Charge() { work_ += total() - before_; }

 private:
  std::uint64_t total() const {
    return kWorkPerAnswer * automata_.interpretations() + mailbox_.work();
  }

  std::uint64_t& work_;
  const engine::Automata& automata_;
  const Mailbox& mailbox_;
  std::uint64_t before_;
};

}  // namespace

// Machines stand in order of creation from the bottom, and monitors on top.
Network::Network(engine::Automata& automata, Channels& channels, Knowledge& knowledge)
    : automata_(automata), knowledge_(knowledge) {
  std::vector<engine::Slot> order = knowledge.machines;
  std::sort(order.begin(), order.end(), [&](engine::Slot first, engine::Slot second) {
    if (automata[first].info().is_monitor != automata[second].info().is_monitor) {
      return automata[second].info().is_monitor;
    }
    return engine::Automata::precedes(automata[first], automata[second]);
  });
  for (const engine::Slot slot : order) {
    std::unique_ptr<Mailbox>& mailbox = knowledge.mailboxes[slot];
    if (!mailbox) mailbox = std::make_unique<Mailbox>(automata.model(), automata[slot], channels);
    level_indexes_[slot] = static_cast<Level>(levels_.size());
    levels_.push_back({automata[slot], *mailbox});
    work_ += 10 * kWorkPerCell;
  }
}

std::vector<Value> Network::first_state() {
  std::vector<Value> state;
  state.reserve(levels_.size());
  const std::vector<engine::Start>& starts = automata_.starts();
  for (Part& part : levels_) {
    const engine::Slot slot = part.machine.slot();
    state.push_back(value_of(
        part, slot < starts.size() ? Cell{automata_[slot].index_of(starts[slot].local)} : Cell{}));
  }
  return state;
}

Value Network::value_of(Part& part, Cell cell) {
  if (has_halted(part.machine, cell.local)) cell.queue = engine::kEmptyQueue;
  const auto [found, is_new] =
      part.values.try_emplace({cell.local, cell.queue}, static_cast<Value>(part.cells.size()));
  if (is_new) part.cells.push_back({.cell = cell});
  work_ += kWorkPerMove;
  return found->second;
}

Level Network::level_of(engine::Slot slot) {
  if (const auto found = level_indexes_.find(slot); found != level_indexes_.end()) {
    return found->second;
  }
  knowledge_.machines.push_back(slot);
  throw Outdated{};
}

diagram::Moves Network::moves(Level level, Value value) {
  const Part& part = levels_[level];
  if (!part.cells[value].is_expanded) expand(level, value);
  const Entry& entry = part.cells[value];
  return {std::span(part.moves).subspan(entry.first_move, entry.move_count), entry.is_transient};
}

void Network::check(const Part& part, Cell cell) const {
  const Place place{part.machine.slot(), cell.local};
  if (cell.queue == kOverflow ||
      (part.machine.traits(cell.local) & (engine::kFailed | engine::kOverLimit)) != 0) {
    throw Trouble{place};
  }
  if (knowledge_.causes.guesses(place) > kMostGuesses) throw Trouble{place, true};
}

void Network::expand(Level level, Value value) {
  Part& part = levels_[level];
  const Charge charge(work_, automata_, part.mailbox);
  work_ += kWorkPerCell;
  Entry entry = part.cells[value];
  check(part, entry.cell);
  entry.is_expanded = true;
  entry.first_move = static_cast<std::uint32_t>(part.moves.size());
  entry.ambient_known = static_cast<std::uint32_t>(part.mailbox.ambient().size());

  const unsigned traits = part.machine.traits(entry.cell.local);
  const bool must_dequeue = (traits & engine::kWaiting) != 0 && add_dequeues(part, entry.cell);
  entry.is_transient = must_dequeue && part.mailbox.is_eager();
  entry.may_rest = !must_dequeue && (traits & engine::kRunning) == 0;
  if (!must_dequeue && (traits & (engine::kRunning | engine::kWakesByItself)) != 0) {
    for (const Block& block :
         blocks_from(part.machine, entry.cell.local, knowledge_.has_whole_blocks)) {
      entry.may_rest = false;
      add_block(level, entry.cell, block);
    }
  }

  const auto first = part.moves.begin() + entry.first_move;
  std::sort(first, part.moves.end());
  part.moves.erase(std::unique(first, part.moves.end()), part.moves.end());
  entry.move_count = static_cast<std::uint32_t>(part.moves.size()) - entry.first_move;
  part.cells[value] = entry;
}

// True if the queue is sure to hold a message that the machine accepts.
bool Network::add_dequeues(Part& part, Cell cell) {
  const std::vector<Mailbox::Dequeue> dequeues = part.mailbox.dequeues(cell);
  for (const Mailbox::Dequeue& dequeue : dequeues) {
    note_receipt(part, cell.local, dequeue.after.local, dequeue.letter, dequeue.is_guess);
    part.moves.push_back({diagram::kNoEvent, value_of(part, dequeue.after)});
  }
  for (const Letter letter : part.mailbox.ambient()) {
    ++work_;
    const LocalIndex next = part.machine.receive(cell.local, part.mailbox.message(letter));
    if (next == engine::kRefused || next == cell.local) continue;
    note_receipt(part, cell.local, next, letter, true);
    part.moves.push_back({diagram::kNoEvent, value_of(part, {next, cell.queue})});
  }
  return !dequeues.empty();
}

void Network::note_receipt(const Part& part, LocalIndex from, LocalIndex to, Letter letter,
                           bool is_guess) {
  const engine::Slot slot = part.machine.slot();
  knowledge_.causes.note_receipt(
      {slot, from}, {slot, to},
      {part.mailbox.message(letter), part.mailbox.channel(letter), is_guess});
}

void Network::add_block(Level level, Cell cell, const Block& block) {
  Part& part = levels_[level];
  const engine::Move& move = *block.first;
  const Place from{part.machine.slot(), cell.local};
  Cell after{block.next, cell.queue};
  knowledge_.causes.note_step(from, {from.first, block.next});
  work_ += kWorkPerCell;

  std::vector<diagram::Effect> effects;
  if (move.kind == engine::StepKind::Create) {
    if (levels_.size() >= kMostMachines && !level_indexes_.contains(move.target)) {
      throw Trouble{from, true};
    }
    knowledge_.causes.note_step(from, {move.target, move.started});
    effects.push_back({level_of(move.target),
                       actions_.intern(std::array<std::uint32_t, 2>{Start, move.started})});
  } else if (move.kind == engine::StepKind::Send) {
    const Level target = level_of(move.target);
    Mailbox& mailbox = levels_[target].mailbox;
    const Letter letter = mailbox.letter_of(move.message);
    knowledge_.causes.note_send(from, move.target, move.message);
    if (!mailbox.is_ambient(letter) && target == level) {
      after.queue = mailbox.after_send(cell.queue, letter);
      if (after.queue == kForbidden) return;
    } else if (!mailbox.is_ambient(letter)) {
      effects.push_back({target, actions_.intern(std::array<std::uint32_t, 2>{Deliver, letter})});
    }
  }
  add_observers(from, block, effects);
  part.moves.push_back({events_.intern(level, std::move(effects)), value_of(part, after)});
}

void Network::add_observers(Place from, const Block& block, std::vector<diagram::Effect>& effects) {
  std::map<Level, std::vector<std::uint32_t>> seen;
  const auto show = [&](const engine::Move& move, Verb verb) {
    for (const engine::Slot monitor : automata_[from.first].audience(move)) {
      ++work_;
      knowledge_.causes.note_send(from, monitor, move.message);
      seen.try_emplace(level_of(monitor), 1, verb).first->second.push_back(move.message);
    }
  };
  show(*block.first, Observe);
  for (const engine::Move* move : block.announcements) show(*move, ObserveLater);
  for (const auto& [level, action] : seen) effects.push_back({level, actions_.intern(action)});
}

Value Network::react(Level level, Value value, diagram::Action action) {
  Part& part = levels_[level];
  ++work_;
  if (const auto known = part.reactions.find({value, action}); known != part.reactions.end()) {
    return known->second;
  }
  const Charge charge(work_, automata_, part.mailbox);
  work_ += kWorkPerMove;
  return part.reactions[{value, action}] = learn_reaction(part, part.cells[value].cell, action);
}

Value Network::learn_reaction(Part& part, Cell cell, diagram::Action action) {
  const std::span<const std::uint32_t> words = actions_[action];
  if (words[0] == Deliver) return deliver(part, cell, words[1]);
  if (words[0] != Start) return observe(part, cell, words);
  return value_of(part, {words[1], cell.queue});
}

Value Network::deliver(Part& part, Cell cell, Letter letter) {
  if (has_halted(part.machine, cell.local)) return value_of(part, cell);
  if (part.mailbox.is_eager() && (part.machine.traits(cell.local) & engine::kWaiting) != 0) {
    // It has taken all that it accepts, so this message would be the first.
    const LocalIndex next = part.machine.receive(cell.local, part.mailbox.message(letter));
    if (next != engine::kRefused) {
      if (part.mailbox.forbids(cell.queue, letter)) return kDisabled;
      note_receipt(part, cell.local, next, letter, false);
      return value_of(part, {next, cell.queue});
    }
  }
  cell.queue = part.mailbox.after_send(cell.queue, letter);
  return cell.queue == kForbidden ? kDisabled : value_of(part, cell);
}

Value Network::observe(Part& part, Cell cell, std::span<const std::uint32_t> action) {
  const engine::Slot slot = part.machine.slot();
  for (std::size_t index = 1; index < action.size(); ++index) {
    const LocalIndex next = part.machine.receive(cell.local, action[index]);
    if (next == engine::kRefused) {
      if (index == 1 && action[0] == Observe) return kDisabled;
      // The part of the block before this could hold an error.
      knowledge_.has_whole_blocks = false;
      throw Outdated{};
    }
    knowledge_.causes.note_receipt({slot, cell.local}, {slot, next}, {action[index], {}, false});
    cell.local = next;
    if ((part.machine.traits(next) & (engine::kFailed | engine::kOverLimit)) != 0) break;
  }
  return value_of(part, cell);
}

bool Network::must_not_end(Level level, Value value) const {
  const Part& part = levels_[level];
  return (part.machine.traits(part.cells[value].cell.local) & engine::kMustNotEnd) != 0;
}

bool Network::has_missed_messages() {
  for (Part& part : levels_) {
    const Charge charge(work_, automata_, part.mailbox);
    for (const Entry& entry : part.cells) {
      const LocalIndex local = entry.cell.local;
      if (!entry.is_expanded || (part.machine.traits(local) & engine::kWaiting) == 0) continue;
      for (const Letter letter : std::span(part.mailbox.ambient()).subspan(entry.ambient_known)) {
        ++work_;
        const LocalIndex next = part.machine.receive(local, part.mailbox.message(letter));
        if (next != engine::kRefused && next != local) return true;
      }
    }
  }
  return false;
}

std::size_t Network::bytes() const {
  std::size_t total = actions_.bytes();
  for (const Part& part : levels_) {
    total += part.mailbox.bytes() + part.cells.capacity() * sizeof(Entry) +
             part.moves.capacity() * sizeof(diagram::Move) +
             (part.values.capacity() + part.reactions.capacity()) * sizeof(*part.values.begin());
  }
  return total;
}

}  // namespace plateau::abstraction::bulk
