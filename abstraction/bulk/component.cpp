#include "abstraction/bulk/component.h"

#include <algorithm>

#include "abstraction/bulk/costs.h"
#include "support/containers/make_room.h"

namespace plateau::abstraction::bulk {

using diagram::kDisabled;
using diagram::Value;
using engine::Cell;
using engine::LocalIndex;

Value Component::value_of(Cell held) {
  if (has_halted(machine_, held.local) && held.queue != kOverflow) held.queue = engine::kEmptyQueue;
  make_room_for_one(values_);
  make_room_for_one(entries_);
  const auto [found, is_new] =
      values_.try_emplace({held.local, held.queue}, static_cast<Value>(entries_.size()));
  if (is_new) entries_.push_back({.cell = held});
  knowledge_.work += kWorkPerMove;
  return found->second;
}

void Component::check(Cell from) const {
  constexpr std::uint32_t kMostGuesses = 48;
  const Place place{machine_.slot(), from.local};
  if (from.queue == kOverflow ||
      (machine_.traits(from.local) & (engine::kFailed | engine::kOverLimit)) != 0) {
    throw Trouble{place};
  }
  if (knowledge_.causes.guesses(place) > kMostGuesses) throw Trouble{place, true};
}

bool Component::begin_moves(Value value) {
  knowledge_.work += kWorkPerCell;
  Entry entry = entries_[value];
  check(entry.cell);
  entry.first_move = static_cast<std::uint32_t>(moves_.size());
  entry.ambient_known = static_cast<std::uint32_t>(mailbox_.ambient().size());
  const unsigned traits = machine_.traits(entry.cell.local);
  traits_ |= traits;
  const bool must_dequeue = is_waiting(entry.cell.local) && add_dequeues(entry.cell);
  entry.is_transient = must_dequeue && mailbox_.is_eager();
  entry.may_rest = !must_dequeue && (traits & engine::kRunning) == 0;
  entries_[value] = entry;
  return !must_dequeue && (traits & (engine::kRunning | engine::kWakesByItself)) != 0;
}

void Component::add_move(diagram::Event event, Cell next) {
  make_room_for_one(moves_);
  moves_.push_back({event, value_of(next)});
}

void Component::end_moves(Value value, bool has_steps) {
  Entry& entry = entries_[value];
  const auto first = moves_.begin() + entry.first_move;
  std::sort(first, moves_.end());
  moves_.erase(std::unique(first, moves_.end()), moves_.end());
  entry.move_count = static_cast<std::uint32_t>(moves_.size()) - entry.first_move;
  entry.may_rest &= !has_steps;
  entry.is_expanded = true;
}

// True if the queue is sure to hold a message that the machine accepts.
bool Component::add_dequeues(Cell from) {
  const std::vector<Mailbox::Dequeue> dequeues = mailbox_.dequeues(from);
  for (const Mailbox::Dequeue& dequeue : dequeues) {
    note_receipt(from.local, dequeue.after.local, dequeue.letter, dequeue.is_guess);
    add_move(diagram::kNoEvent, dequeue.after);
  }
  for (const Letter letter : mailbox_.ambient()) {
    ++knowledge_.work;
    const LocalIndex next = machine_.receive(from.local, mailbox_.message(letter));
    if (next == engine::kRefused || next == from.local) continue;
    note_receipt(from.local, next, letter, true);
    add_move(diagram::kNoEvent, {next, from.queue});
  }
  return !dequeues.empty();
}

void Component::note_receipt(LocalIndex from, LocalIndex to, Letter letter, bool is_guess) {
  knowledge_.causes.note_receipt({machine_.slot(), from}, {machine_.slot(), to},
                                 {mailbox_.message(letter), mailbox_.channel(letter), is_guess});
}

Value Component::after(Value value, std::span<const std::uint32_t> action) {
  const Cell from = cell(value);
  switch (action[0]) {
    case Deliver:
      return deliver(from, action[1]);
    case Take:
    case TakeGuess:
      return take(from, action[1], action[0] == TakeGuess);
    case Start:
      return value_of({action[1], from.queue});
    default:
      return observe(from, action);
  }
}

Value Component::deliver(Cell from, Letter letter) {
  if (has_halted(machine_, from.local)) return value_of(from);
  if (mailbox_.forbids(from.queue, letter)) return kDisabled;
  // An eager machine has taken all that it accepts, so this message would be the first.
  const Value taken = mailbox_.is_eager() ? take(from, letter, false) : kDisabled;
  if (taken != kDisabled) return taken;
  return value_of({from.local, mailbox_.after_send(from.queue, letter)});
}

Value Component::take(Cell from, Letter letter, bool is_guess) {
  if (has_halted(machine_, from.local)) return value_of(from);
  if (!is_waiting(from.local)) return kDisabled;
  const LocalIndex next = machine_.receive(from.local, mailbox_.message(letter));
  if (next == engine::kRefused) return kDisabled;
  note_receipt(from.local, next, letter, is_guess);
  return value_of({next, from.queue});
}

Value Component::observe(Cell from, std::span<const std::uint32_t> action) {
  const engine::Slot slot = machine_.slot();
  LocalIndex local = from.local;
  for (std::size_t index = 1; index < action.size(); ++index) {
    const LocalIndex next = machine_.receive(local, action[index]);
    if (next == engine::kRefused) {
      if (index == 1 && action[0] == Observe) return kDisabled;
      // The part of the block before this could hold an error.
      knowledge_.has_whole_blocks = false;
      throw Outdated{};
    }
    knowledge_.causes.note_receipt({slot, local}, {slot, next}, {action[index], {}, false});
    local = next;
    if ((machine_.traits(next) & (engine::kFailed | engine::kOverLimit)) != 0) break;
  }
  return value_of({local, from.queue});
}

bool Component::has_missed_messages() {
  for (const Entry& entry : entries_) {
    if (!entry.is_expanded || !is_waiting(entry.cell.local)) continue;
    for (const Letter letter : std::span(mailbox_.ambient()).subspan(entry.ambient_known)) {
      ++knowledge_.work;
      const LocalIndex next = machine_.receive(entry.cell.local, mailbox_.message(letter));
      if (next != engine::kRefused && next != entry.cell.local) return true;
    }
  }
  return false;
}

bool Component::may_be_obliged() {
  return std::any_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.is_expanded && mailbox_.may_be_obliged(entry.cell.local);
  });
}

std::size_t Component::bytes() const {
  return (is_wire_ ? 0 : mailbox_.bytes()) + entries_.capacity() * sizeof(Entry) +
         moves_.capacity() * sizeof(diagram::Move) + values_.capacity() * sizeof(*values_.begin());
}

}  // namespace plateau::abstraction::bulk
