#include "engine/steps/survey.h"

#include <array>

#include "engine/concurrent/instructions.h"

namespace plateau::engine {
namespace {

const std::uint32_t* read_numbers(Column column, std::uint32_t* numbers, std::size_t count) {
  for (std::size_t row = 0; row < count; ++row) numbers[row] = column.field.get(column.words[row]);
  return numbers;
}

}  // namespace

void Survey::use(const System& system, const StateCodec& codec) {
  // Rows need some to spare; and so the lists do not all start in the same sets of the cache.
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
                                    .traits = machine->known_traits().data(),
                                    .machine = machine,
                                    .table = &table,
                                    .running = Rows(rows),
                                    .waiting = Rows(rows + kStride)});
  }
}

void Survey::read(std::span<const Key> states) {
  with_best_instructions([&] { unpacked_.unpack(states); });
  row_count_ = static_cast<Row>(states.size());
  traits_ = 0;
  for (Agent& agent : agents_) {
    with_best_instructions([&] { sort_rows(agent); });
    if (!agent.table->has_errors()) continue;
    for (Row row = 0; row < row_count_; ++row) {
      if (has_error_queue(agent, row)) traits_ |= kFailed;
    }
  }
  if ((traits_ & (kFailed | kOverLimit)) != 0) drop_ended_rows();
  if ((traits_ & kMidBlock) != 0) let_blocks_finish();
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

void Survey::let_blocks_finish() {
  std::array<const Agent*, kMaxRows> holders{};
  for (const Agent& agent : agents_) {
    for (const Row row : agent.running) {
      if ((agent.traits_in(row) & kMidBlock) != 0) holders[row] = &agent;
    }
  }
  for (Agent& agent : agents_) {
    const auto may_move = [&](Row row) {
      return holders[row] == nullptr || holders[row] == &agent;
    };
    agent.running.keep_if(may_move);
    agent.waiting.keep_if(may_move);
  }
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
