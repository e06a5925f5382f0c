#include "engine/automata/automata.h"

#include <algorithm>
#include <tuple>

#include "engine/limit_reached.h"

namespace plateau::engine {
namespace {

constexpr LocalIndex kFewLocals = 1 << 13;
constexpr std::uint8_t kFewUses = 6;

bool is_assumed(const std::optional<CountLimit>& limit) {
  return limit && !limit->asserted;
}

std::uint8_t traits_of(const LocalInfo& local, const MachineInfo& machine) {
  unsigned traits = (local.must_not_end ? kMustNotEnd : 0) | (local.may_send ? kMaySend : 0);
  switch (local.status) {
    case Status::Running:
      traits |= kRunning | (local.is_mid_block ? kMidBlock : 0);
      break;
    case Status::Waiting:
      traits |= kWaiting | (machine.has_null_steps ? kWakesByItself : 0);
      break;
    case Status::Halted:
      traits = 0;
      break;
    case Status::Failed:
      traits |= kFailed;
      break;
    case Status::OverLimit:
      traits |= kOverLimit;
      break;
  }
  return static_cast<std::uint8_t>(traits);
}

}  // namespace

Automaton::Automaton(Automata& owner, Slot slot, MachineId id)
    : owner_(owner), slot_(slot), id_(id), info_(owner.model().machine(id)) {
  locals_.append([](Local& not_created) { not_created.traits = kMaySend; });
  audiences_.append([](std::vector<Slot>& /*no_audience*/) {});
}

LocalIndex Automaton::index_of(LocalId id) {
  return owner_.indexes_.intern(slot_, id, [&] {
    const LocalInfo about = owner_.model().local(id);
    return locals_.append([&](Local& local) {
      local.id = id;
      local.traits = traits_of(about, info_);
      local.ignored = about.ignored;
    });
  });
}

std::uint32_t Automaton::audience_of(const std::vector<MachineId>& monitors) {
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
  return audience;
}

Move Automaton::translate(const Step& step) {
  Move move{.kind = step.kind,
            .next = index_of(step.next),
            .message = step.message,
            .audience = audience_of(step.monitors)};
  if (step.kind != StepKind::Send && step.kind != StepKind::Create) return move;
  move.target = static_cast<std::uint16_t>(owner_.slot_of(step.target));
  Automaton& target = owner_[move.target];
  if (step.kind == StepKind::Create) {
    move.started = target.index_of(step.started);
  } else {
    const MessageInfo message = owner_.model().message(step.message);
    move.guarded = is_assumed(message.limit) || is_assumed(target.info().queue_limit);
    if (!message.limit && !target.info().queue_limit) move.ignorable = message.ignorable;
  }
  return move;
}

const Move* Automaton::learn_moves(Local& from) {
  const std::uint64_t effort_before = owner_.model().effort_of_this_thread();
  const std::vector<Step> steps = owner_.model().steps(from.id);
  for (const Step& step : steps) owner_.indexes_.prefetch(step.next);
  thread_local std::vector<Move> moves;
  moves.clear();
  for (const Step& step : steps) moves.push_back(translate(step));

  const std::lock_guard lock(moves_mutex_);
  if (const Move* first = from.moves.load(std::memory_order_relaxed)) return first;
  for (const Move& move : moves) {
    if (moves.size() > 1 && chooses_only_messages() &&
        (move.kind != StepKind::Send || move.guarded || move.target != moves[0].target)) {
      chooses_only_messages_.store(false, std::memory_order_relaxed);
    }
    if (move.kind == StepKind::Send &&
        std::find(targets_.begin(), targets_.end(), move.target) == targets_.end()) {
      targets_.push_back(move.target);
    }
  }
  // A block never grows past what it has reserved, so its moves stay where they are.
  if (move_blocks_.empty() ||
      move_blocks_.back().size() + moves.size() > move_blocks_.back().capacity()) {
    move_blocks_.emplace_back().reserve(moves.size() +
                                        std::clamp<std::size_t>(move_total_, 16, 4096));
  }
  std::vector<Move>& block = move_blocks_.back();
  const Move* first = block.data() + block.size();
  block.insert(block.end(), moves.begin(), moves.end());
  move_total_ += moves.size();
  charge_since(effort_before);
  from.move_count = static_cast<std::uint32_t>(moves.size());
  from.moves.store(first, std::memory_order_release);
  return first;
}

// Where local states are many, most get one message and get it seldom. That reaction is kept with
// the state, in a fifth of the room, until it has been used a few times.
LocalIndex Automaton::receive(LocalIndex from, MessageId message) {
  Local& local = locals_[from];
  const auto is_for_message = [&](std::uint64_t reaction) {
    return reaction >> 32 == MemoTable::pair(message, 0) >> 32;
  };
  std::uint64_t first = local.first_reaction.load(std::memory_order_acquire);
  if (is_for_message(first))
    return reuse_first_reaction(from, message, static_cast<LocalIndex>(first));
  const std::uint64_t key = MemoTable::pair(from, message);
  const bool may_be_first = from >= kFewLocals && first == 0;
  if (!may_be_first) {
    if (const LocalIndex known = reactions_.find(key); known != MemoTable::kMissing) return known;
  }
  const std::uint64_t effort_before = owner_.model().effort_of_this_thread();
  const std::optional<LocalId> next = owner_.model().receive(local.id, message);
  const LocalIndex answer = next ? index_of(*next) : kRefused;
  if (may_be_first) {
    if (local.first_reaction.compare_exchange_strong(first, MemoTable::pair(message, answer))) {
      charge_since(effort_before);
      first_reactions_.fetch_add(1, std::memory_order_relaxed);
      return answer;
    }
    if (is_for_message(first)) return answer;
  }
  return reactions_.intern(key, [&] {
    charge_since(effort_before);
    return answer;
  });
}

LocalIndex Automaton::reuse_first_reaction(LocalIndex from, MessageId message, LocalIndex answer) {
  std::atomic<std::uint8_t>& uses = locals_[from].first_reaction_uses;
  if (const std::uint8_t count = uses.load(std::memory_order_relaxed); count < kFewUses) {
    uses.store(static_cast<std::uint8_t>(count + 1), std::memory_order_relaxed);
    return answer;
  }
  return reactions_.intern(MemoTable::pair(from, message), [&] {
    first_reactions_.fetch_sub(1, std::memory_order_relaxed);
    return answer;
  });
}

// Of threads that race for one answer only the winner is charged, so that the total repeats.
void Automaton::charge_since(std::uint64_t effort_before) {
  owner_.effort_.fetch_add(owner_.model().effort_of_this_thread() - effort_before,
                           std::memory_order_relaxed);
}

Automata::Automata(Model& model) : model_(model), machines_(kMaxMachines), starts_(model.starts()) {
  for (const Start& start : starts_) machines_[slot_of(start.machine)]->index_of(start.local);
  refresh();
}

Slot Automata::slot_of(MachineId id) {
  return slots_.intern(MemoTable::pair(0, id), [&] {
    const std::lock_guard lock(machines_mutex_);
    if (machine_count_ == kMaxMachines) {
      throw LimitReached{"more than " + std::to_string(kMaxMachines) +
                         " machines are created; the next is of type " + model_.machine(id).type};
    }
    machines_[machine_count_] = std::make_unique<Automaton>(*this, machine_count_, id);
    return machine_count_++;
  });
}

bool Automata::precedes(const Automaton& first, const Automaton& second) {
  return std::tie(first.info().path, first.info().name) <
         std::tie(second.info().path, second.info().name);
}

void Automata::refresh() {
  for (auto slot = static_cast<Slot>(order_.size()); slot < machine_count_; ++slot) {
    Automaton* machine = machines_[slot].get();
    const auto place = std::upper_bound(
        order_.begin(), order_.end(), machine,
        [](const Automaton* first, const Automaton* second) { return precedes(*first, *second); });
    order_.insert(place, machine);
  }
  for (Automaton* machine : order_) {
    for (std::vector<std::uint8_t>& known = machine->known_traits_;
         known.size() < machine->local_count();) {
      known.push_back(machine->locals_[static_cast<LocalIndex>(known.size())].traits);
      machine->union_of_known_traits_ |= known.back();
    }
    machine->reactions_.free_old_tables();
  }
  indexes_.free_old_tables();
}

std::uint64_t Automata::interpretations() const {
  std::uint64_t total = 0;
  for (const auto& machine : std::span(machines_).first(machine_count_)) {
    total += machine->reactions_.size() + machine->first_reactions_ + machine->move_total_;
  }
  return total;
}

}  // namespace plateau::engine
