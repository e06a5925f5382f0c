#include "engine/automata/automata.h"

#include <algorithm>
#include <tuple>

#include "engine/limit_reached.h"

namespace plateau::engine {
namespace {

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

LocalIndex Automaton::add_locals(std::span<const LocalId> ids) {
  // First, so that an exception leaves no gap.
  std::array<std::pair<std::uint8_t, std::uint32_t>, kMostAtOnce> facts;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const LocalInfo about = owner_.model().local(ids[i]);
    facts[i] = {traits_of(about, info_), about.ignored};
  }
  return locals_.append_many(static_cast<std::uint32_t>(ids.size()),
                             [&](std::uint32_t i, Local& local) {
                               local.id = ids[i];
                               std::tie(local.traits, local.ignored) = facts[i];
                             });
}

LocalIndex Automaton::index_of(LocalId id) {
  return owner_.indexes_.intern(slot_, id, [&] { return add_locals({&id, 1}); });
}

void Automaton::index_all(std::span<const LocalId> ids, LocalIndex* indexes) {
  owner_.indexes_.intern_all(slot_, ids, indexes,
                             [&](std::span<const LocalId> fresh) { return add_locals(fresh); });
}

void Automaton::take_in_traits() {
  const std::size_t count = local_count();
  if (count > known_trait_room_) {
    PageBuffer larger(2 * count);
    std::ranges::copy(known_traits(), static_cast<std::uint8_t*>(larger.data()));
    known_traits_ = std::move(larger);
    known_trait_room_ = 2 * count;
  }
  auto* const known = static_cast<std::uint8_t*>(known_traits_.data());
  unsigned all = union_of_known_traits_;
  for (auto local = static_cast<LocalIndex>(known_trait_count_); local < count; ++local) {
    all |= known[local] = locals_[local].traits;
  }
  union_of_known_traits_ = all;
  known_trait_count_ = count;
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
    machine->take_in_traits();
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
