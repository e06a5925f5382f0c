#include "engine/search/survey.h"

#include <array>
#include <bit>
#include <cstring>

namespace plateau::engine {
namespace {

using Flags = std::array<std::uint8_t, kMaxRows>;

const std::uint32_t* read_numbers(Column column, std::uint32_t* numbers, std::size_t count) {
  for (std::size_t row = 0; row < count; ++row) numbers[row] = column.field.get(column.words[row]);
  return numbers;
}

// For each set of eight flags: the positions of those that are 1, and how many they are.
struct Selection {
  std::array<Row, 8> rows;
  std::size_t count;
};

constexpr std::array<Selection, 256> kSelections = [] {
  std::array<Selection, 256> selections{};
  for (unsigned set = 0; set < selections.size(); ++set) {
    for (Row row = 0; row < 8; ++row) {
      if ((set >> row & 1) != 0) selections[set].rows[selections[set].count++] = row;
    }
  }
  return selections;
}();

// Eight rows at a time: the multiplication gathers the low bits of eight bytes in the top byte.
Rows rows_with(Flags& flags, std::size_t count, Row* storage) {
  static_assert(std::endian::native == std::endian::little);
  using EightRows [[gnu::vector_size(16)]] = Row;
  for (std::size_t row = count; row % 8 != 0; ++row) flags[row] = 0;
  Row* end = storage;
  EightRows first = {};
  for (std::size_t row = 0; row < count; row += 8, first += 8) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, &flags[row], sizeof bytes);
    const Selection& selection = kSelections[(bytes * 0x0102040810204080ULL) >> 56];
    const EightRows rows = std::bit_cast<EightRows>(selection.rows) + first;
    std::memcpy(end, &rows, sizeof rows);
    end += selection.count;
  }
  return {storage, end};
}

}  // namespace

void Survey::use(const System& system, const StateCodec& codec) {
  // One more, for add_if(); and so the lists do not all start in the same sets of the cache.
  constexpr std::size_t kStride = kMaxRows + 32;
  const std::vector<Automaton*>& machines = system.automata.order();
  unpacked_.use(codec);
  row_storage_.resize(2 * machines.size() * kStride);
  number_storage_.resize(row_storage_.size());
  by_slot_.resize(machines.size());
  agents_.clear();
  agents_.reserve(machines.size());
  for (Automaton* machine : machines) {
    const StateCodec::Place& place = codec.place(machine->slot());
    QueueTable& table = system.queues[machine->slot()];
    Row* const rows = &row_storage_[2 * agents_.size() * kStride];
    std::uint32_t* const numbers = &number_storage_[2 * agents_.size() * kStride];
    by_slot_[machine->slot()] =
        &agents_.emplace_back(Agent{.locals = numbers,
                                    .queues = numbers + kStride,
                                    .local_column = unpacked_.column(place.local),
                                    .queue_column = unpacked_.column(place.queue),
                                    .reactions = machine->known_reactions(),
                                    .sends = table.known_sends(),
                                    .traits = machine->known_traits(),
                                    .machine = machine,
                                    .table = &table,
                                    .running = Rows(rows),
                                    .waiting = Rows(rows + kStride)});
  }
}

void Survey::read(std::span<const Key> states) {
  unpacked_.unpack(states);
  row_count_ = states.size();
  traits_ = 0;
  for (Agent& agent : agents_) {
    sort_rows(agent);
    if (!agent.table->has_errors()) continue;
    for (Row row = 0; row < row_count_; ++row) {
      if (has_error_queue(agent, row)) traits_ |= kFailed;
    }
  }
  if ((traits_ & (kFailed | kOverLimit)) != 0) drop_ended_rows();
}

// Each loop but the look-up of traits is simple enough for the compiler to use vectors.
void Survey::sort_rows(Agent& agent) {
  const std::size_t count = row_count_;
  const LocalIndex* const locals = read_numbers(agent.local_column, agent.locals, count);
  const QueueIndex* const queues = read_numbers(agent.queue_column, agent.queues, count);
  const std::uint8_t* const known = agent.traits;
  std::array<std::uint8_t, kMaxRows> traits;
#pragma GCC unroll 8
  for (std::size_t row = 0; row < count; ++row) traits[row] = known[locals[row]];

  Flags runs;
  Flags waits;
  std::uint8_t all_traits = 0;
  for (std::size_t row = 0; row < count; ++row) {
    all_traits |= traits[row];
    runs[row] = (traits[row] & kRunning) != 0;
    waits[row] = (traits[row] & (queues[row] == kEmptyQueue ? kWakesByItself : kWaiting)) != 0;
  }
  traits_ |= all_traits;
  agent.running = rows_with(runs, count, agent.running.begin());
  agent.waiting = rows_with(waits, count, agent.waiting.begin());
}

bool Survey::has_error_queue(const Agent& agent, Row row) {
  return agent.queue_in(row).is_error && agent.locals[row] != kNotCreated;
}

unsigned Survey::traits_in(Row row) const {
  unsigned traits = 0;
  for (const Agent& agent : agents_) {
    traits |= agent.traits_in(row) | (has_error_queue(agent, row) ? kFailed : 0);
  }
  return traits;
}

void Survey::drop_ended_rows() {
  std::array<bool, kMaxRows> goes_on;
  for (Row row = 0; row < row_count_; ++row) {
    goes_on[row] = (traits_in(row) & (kFailed | kOverLimit)) == 0;
  }
  for (Agent& agent : agents_) {
    agent.running.keep_if([&](Row row) { return goes_on[row]; });
    agent.waiting.keep_if([&](Row row) { return goes_on[row]; });
  }
}

}  // namespace plateau::engine
