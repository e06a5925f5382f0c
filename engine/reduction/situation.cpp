#include "engine/reduction/situation.h"

#include <algorithm>

#include "engine/reduction/reduction.h"

namespace plateau::engine {

void Situation::use(const System& system, const StateCodec& codec) {
  const std::vector<Automaton*>& machines = system.automata.order();
  codec_ = &codec;
  unpacked_.use(codec);
  by_slot_.resize(machines.size());
  parties_.clear();
  parties_.reserve(machines.size());
  for (Automaton* machine : machines) {
    const StateCodec::Place& place = codec.place(machine->slot());
    QueueTable& table = system.queues[machine->slot()];
    const MachineInfo& info = machine->info();
    by_slot_[machine->slot()] = &parties_.emplace_back(
        Party{.droppable =
                  system.reduction->wanted().ignored_messages && !table.watched() ? UINT32_MAX : 0,
              .self = parties_.size() < 64 ? Parties{1} << parties_.size() : 0,
              .known_locals = static_cast<LocalIndex>(machine->known_traits().size()),
              .is_inspected = Reduction::is_inspected(*machine, table),
              .minds_order = info.has_null_steps || info.queue_limit || table.watched(),
              .machine = machine,
              .table = &table,
              .reactions = machine->known_reactions(),
              .sends = table.known_sends(),
              .local_column = unpacked_.column(place.local),
              .queue_column = unpacked_.column(place.queue),
              .known_traits = machine->known_traits().data()});
  }
  for (Party& party : parties_) {
    const std::vector<Slot>* senders = system.reduction->senders_of(party.machine->slot());
    if (senders == nullptr) continue;
    for (const Slot sender : *senders) party.senders |= at(sender).self;
  }
}

const UnpackedKeys& Situation::unpack(std::span<const Key> states) {
  unpacked_.unpack(states);
  return unpacked_;
}

unsigned Situation::load(Row row) {
  row_ = row;
  change_count_ = 0;
  unsigned traits = 0;
  for (Party& party : parties_) {
    party.cell = {party.local_column.field.get(party.local_column.words[row]),
                  party.queue_column.field.get(party.queue_column.words[row])};
    party.traits = party.known_traits[party.cell.local];
    traits |= party.traits;
    note_traits(party);
    if (party.table->has_errors() && party.content().is_error && party.cell.local != kNotCreated)
      traits |= kFailed;
  }
  return traits;
}

void Situation::look_ahead(Row row, std::size_t row_count) const {
  constexpr LocalIndex kManyLocals = 4096;
  constexpr std::size_t kLead = 3;
  if (row + 2 * kLead >= row_count) return;
  for (const Party& party : parties_) {
    if (party.known_locals < kManyLocals) continue;
    const Column& locals = party.local_column;
    party.machine->prefetch(locals.field.get(locals.words[row + 2 * kLead]));
    __builtin_prefetch(party.machine->known_moves(locals.field.get(locals.words[row + kLead])));
  }
}

std::size_t Situation::machines_created() const {
  return std::count_if(parties_.begin(), parties_.end(),
                       [](const Party& party) { return party.cell.local != kNotCreated; });
}

// A party's first change holds what it was in the stored state.
std::uint32_t Situation::draft(Drafts& drafts) {
  const std::uint32_t number = drafts.count();
  Party& first = *changes_.front().party;
  Drafts::Pen pen = drafts.open(1);
  pen.add(row_, first.local_column, first.cell.local, first.queue_column, first.cell.queue);
  drafts.close(pen);
  first.stamp = new_stamp();
  for (const Change& change : std::span(changes_).first(change_count_)) {
    Party& party = *change.party;
    if (party.stamp == stamp_) continue;
    party.stamp = stamp_;
    const StateCodec::Place& place = codec_->place(party.machine->slot());
    if (party.cell.local != change.cell.local)
      drafts.also_set(number, place.local, party.cell.local);
    if (party.cell.queue != change.cell.queue)
      drafts.also_set(number, place.queue, party.cell.queue);
  }
  return number;
}

}  // namespace plateau::engine
