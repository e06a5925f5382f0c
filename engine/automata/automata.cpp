#include "engine/automata/automata.h"

#include <algorithm>
#include <tuple>

#include "engine/limit_reached.h"

namespace plateau::engine {
namespace {

bool is_assumed(const std::optional<CountLimit>& limit) {
  return limit && !limit->asserted;
}

}  // namespace

Automaton::Automaton(Automata& owner, Slot slot, MachineId id)
    : owner_(owner), slot_(slot), id_(id), info_(owner.model().machine(id)) {
  // kNotCreated does nothing, like a halted machine, but may yet send.
  locals_.append([](LocalState&) {});
}

LocalIndex Automaton::index_of(LocalId id) {
  const std::uint64_t key = MemoTable::pair(0, id);
  if (const LocalIndex known = indexes_.find(key); known != MemoTable::kMissing) return known;
  LocalInfo info = owner_.model().local(id);
  if (info.status == Status::Halted) info.may_send = false;
  return indexes_.intern(key, [&] {
    return locals_.append([&](LocalState& local) {
      local.id = id;
      local.info = info;
    });
  });
}

Move Automaton::translate(const Step& step) {
  Move move{.kind = step.kind, .next = index_of(step.next), .message = step.message};
  if (step.kind == StepKind::Send) {
    move.target = owner_.slot_of(step.target);
    move.guarded = is_assumed(owner_.model().message(step.message).limit) ||
                   is_assumed(owner_[move.target].info().queue_limit);
  } else if (step.kind == StepKind::Create) {
    move.target = owner_.slot_of(step.target);
    move.started = owner_[move.target].index_of(step.started);
  }
  for (const MachineId monitor : step.monitors) move.monitors.push_back(owner_.slot_of(monitor));
  return move;
}

const Move* Automaton::learn_moves(LocalState& from) {
  const std::vector<Step> steps = owner_.model().steps(from.id);
  std::vector<Move> moves;
  moves.reserve(std::max<std::size_t>(1, steps.size()));  // An empty list needs an address too.
  for (const Step& step : steps) moves.push_back(translate(step));

  const std::lock_guard lock(moves_mutex_);
  if (const Move* first = from.moves.load(std::memory_order_relaxed)) return first;
  for (const Move& move : moves) {
    if (move.kind == StepKind::Send &&
        std::find(targets_.begin(), targets_.end(), move.target) == targets_.end()) {
      targets_.push_back(move.target);
    }
  }
  move_total_ += moves.size();
  from.move_count = static_cast<std::uint32_t>(moves.size());
  const Move* first = move_lists_.emplace_back(std::move(moves)).data();
  from.moves.store(first, std::memory_order_release);
  return first;
}

LocalIndex Automaton::learn_reaction(LocalIndex from, MessageId message) {
  const std::optional<LocalId> next = owner_.model().receive(locals_[from].id, message);
  return reactions_.store(MemoTable::pair(from, message), next ? index_of(*next) : kRefused);
}

Automata::Automata(Model& model) : model_(model), machines_(kMaxMachines) {
  for (const Start& start : model.starts()) {
    const Slot slot = slot_of(start.machine);
    starts_.emplace_back(slot, machines_[slot]->index_of(start.local));
  }
  update_order();
}

Slot Automata::slot_of(MachineId id) {
  return slots_.intern(MemoTable::pair(0, id), [&] {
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

void Automata::update_order() {
  for (auto slot = static_cast<Slot>(order_.size()); slot < machine_count_; ++slot) {
    Automaton* machine = machines_[slot].get();
    const auto place = std::upper_bound(
        order_.begin(), order_.end(), machine,
        [](const Automaton* first, const Automaton* second) { return precedes(*first, *second); });
    order_.insert(place, machine);
  }
}

std::uint64_t Automata::interpretations() const {
  std::uint64_t total = 0;
  for (Slot slot = 0; slot < machine_count_; ++slot) total += machines_[slot]->interpretations();
  return total;
}

}  // namespace plateau::engine
