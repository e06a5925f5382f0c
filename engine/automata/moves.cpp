// How an Automaton learns its moves.
#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <tuple>

#include "engine/automata/automata.h"
#include "engine/automata/few_keys.h"
#include "engine/limit_reached.h"

namespace plateau::engine {
namespace {

bool is_assumed(const std::optional<CountLimit>& limit) {
  return limit && !limit->asserted;
}

bool differ_in_next_alone(const Step& one, const Step& other) {
  return std::tie(one.kind, one.target, one.message, one.started, one.monitors) ==
         std::tie(other.kind, other.target, other.message, other.started, other.monitors);
}

// After a very wide step, a thread does not keep the room.
template <class Item>
void clear_for_reuse(std::vector<Item>& items) {
  constexpr std::size_t kMostKept = 1 << 13;
  if (items.capacity() > kMostKept) items = std::vector<Item>();
  items.clear();
}

}  // namespace

std::uint16_t Automaton::audience_of(const std::vector<MachineId>& monitors) {
  std::uint32_t audience = kNoAudience;
  for (const MachineId monitor : monitors) {
    const Slot slot = owner_.slot_of(monitor);
    audience = longer_audiences_.intern(MemoTable::pair(audience, slot), [&] {
      return audiences_.append([&](std::vector<Slot>& longer) {
        longer = audiences_[audience];
        longer.push_back(slot);
      });
    });
  }
  if (audience > UINT16_MAX)
    throw LimitReached{"too many different groups of specs observe " + info_.name};
  return static_cast<std::uint16_t>(audience);
}

// All but the next state.
Move Automaton::translate(const Step& step) {
  Move move{.kind = step.kind, .message = step.message, .audience = audience_of(step.monitors)};
  if (step.kind != StepKind::Send && step.kind != StepKind::Create) return move;
  move.target = static_cast<std::uint16_t>(owner_.slot_of(step.target));
  Automaton& target = owner_[move.target];
  if (step.kind == StepKind::Create) {
    move.started = target.index_of(step.started);
  } else {
    const MessageInfo message = owner_.model().message(step.message);
    move.guarded = is_assumed(message.limit) || is_assumed(target.info().queue_limit);
    if (!message.limit && !target.info().queue_limit) {
      move.ignorable_width = static_cast<std::uint8_t>(std::bit_width(message.ignorable));
    }
  }
  return move;
}

void Automaton::translate(std::span<const Step> steps, std::vector<Move>& moves) {
  Move move;
  for (std::size_t first = 0; first < steps.size(); first += kMostAtOnce) {
    const std::size_t count = std::min(kMostAtOnce, steps.size() - first);
    std::array<LocalId, kMostAtOnce> ids;
    std::array<LocalIndex, kMostAtOnce> indexes;
    for (std::size_t i = 0; i < count; ++i) ids[i] = steps[first + i].next;
    index_all({ids.data(), count}, indexes.data());
    for (std::size_t i = first; i < first + count; ++i) {
      if (i == 0 || !differ_in_next_alone(steps[i], steps[i - 1])) move = translate(steps[i]);
      moves.emplace_back(move).next = indexes[i - first];
    }
  }
}

void Automaton::note_targets(std::span<const Move> moves) {
  for (const Move& move : moves) {
    if (moves.size() > 1 && chooses_only_messages() &&
        (move.kind != StepKind::Send || move.guarded || move.target != moves[0].target)) {
      chooses_only_messages_.store(false, std::memory_order_relaxed);
    }
    if (move.kind == StepKind::Send && std::ranges::find(targets_, move.target) == targets_.end()) {
      targets_.push_back(move.target);
    }
    for (const Slot monitor : audience(move)) note_shown(monitor, move.message);
  }
}

void Automaton::note_shown(Slot monitor, MessageId message) {
  auto shown = std::ranges::find(shown_, monitor, &Shown::monitor);
  if (shown == shown_.end()) {
    targets_.push_back(monitor);
    shown = shown_.insert(shown, {monitor});
  }
  std::vector<MessageId>& messages = shown->messages;
  if (messages.size() <= Shown::kMostMessages &&
      std::ranges::find(messages, message) == messages.end())
    messages.push_back(message);
}

// Of threads that race for one answer only the winner is charged, so that the total repeats.
const StepLists& Automaton::learn_moves(std::span<const LocalIndex> from) {
  thread_local StepLists found;
  thread_local std::vector<Move> moves;
  clear_for_reuse(found.steps);
  clear_for_reuse(moves);
  found.lists.clear();
  std::array<LocalId, kMostAtOnce> ids;
  for (std::size_t i = 0; i < from.size(); ++i) ids[i] = id_of(from[i]);
  owner_.model().steps_of_all({ids.data(), from.size()}, found);
  translate(found.steps, moves);
  auto* const stored = static_cast<Move*>(move_arena_.take(moves.size() * sizeof(Move)));
  std::uninitialized_copy(moves.begin(), moves.end(), stored);

  std::uint64_t effort = 0;
  const std::lock_guard lock(moves_mutex_);
  for (std::size_t i = 0, first = 0; i < found.lists.size(); first = found.lists[i++].end) {
    Local& local = locals_[from[i]];
    if (local.moves.load(std::memory_order_relaxed) != nullptr) continue;
    const std::span own(stored + first, stored + found.lists[i].end);
    note_targets(own);
    move_total_ += own.size();
    effort += found.lists[i].effort;
    local.move_count = static_cast<std::uint32_t>(own.size());
    local.moves.store(own.data(), std::memory_order_release);
  }
  owner_.effort_.fetch_add(effort, std::memory_order_relaxed);
  return found;
}

void Automaton::prepare_moves(std::span<const LocalIndex> from, std::size_t most) {
  for (const LocalIndex local : from) prefetch(local);
  for (std::size_t next = 0, learnt = 0; next < from.size();) {
    std::array<LocalIndex, kMostAtOnce> unknown;
    std::size_t count = 0;
    for (FewKeys seen; next < from.size() && count < kMostAtOnce; ++next) {
      if (known_moves(from[next]) == nullptr && seen.insert(from[next]))
        unknown[count++] = from[next];
    }
    for (std::span left(unknown.data(), count); !left.empty();) {
      const StepLists& found = learn_moves(left);
      left = left.subspan(found.lists.size());
      learnt += found.steps.size();
      if (learnt >= most) return;
    }
  }
}

}  // namespace plateau::engine
