// What each machine is doing in each state of a batch.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/steps/delivery.h"
#include "engine/steps/rows.h"
#include "engine/steps/system.h"
#include "engine/store/unpacked_keys.h"

namespace plateau::engine {

// One machine across the batch.
struct Agent {
  unsigned traits_in(Row row) const { return traits[locals[row]]; }
  const Queue& queue_in(Row row) const { return (*table)[queues[row]]; }

  // As the target of a send: whether an assumed count or size rules it out.
  bool forbids(Row row, const Move& send) const {
    return send.guarded && table->forbids(queues[row], send.message);
  }

  [[gnu::always_inline]] LocalIndex after_receive(LocalIndex from, MessageId message) const {
    return reactions.find(MemoTable::pair(from, message),
                          [&] { return machine->receive(from, message); });
  }
  [[gnu::always_inline]] QueueIndex after_send(Row row, MessageId message) const {
    const QueueIndex queue = queues[row];
    return sends.find(MemoTable::pair(queue, message),
                      [&] { return table->after_send(queue, message); });
  }

  [[gnu::always_inline]] Delivery first_accepted(Row row) const {
    const LocalIndex local = locals[row];
    return first_delivery(*table, queues[row],
                          [&](MessageId message) __attribute__((always_inline)) {
                            return after_receive(local, message);
                          });
  }

  LocalIndex* locals;  // By row.
  QueueIndex* queues;
  Column local_column;
  Column queue_column;
  MemoTable::Shortcut reactions;
  MemoTable::Shortcut sends;
  const std::uint8_t* traits;
  Automaton* machine;
  QueueTable* table;
  Rows running;
  Rows waiting;  // With a message in the queue, or perhaps a null step.
};

class Survey {
 public:
  // For the states that the codec holds now.
  void use(const System& system, const StateCodec& codec);

  // At most kMaxRows states. Those that are errors or over a limit are in no agent's rows.
  void read(std::span<const Key> states);

  Row row_count() const { return row_count_; }
  const UnpackedKeys& unpacked() const { return unpacked_; }
  // In the order of machines.
  std::span<Agent> agents() { return agents_; }
  const Agent& agent_at(Slot slot) const { return *by_slot_[slot]; }

  // The union of the machines' traits, in all states or in one. A queue in error is kFailed.
  unsigned traits() const { return traits_; }
  unsigned traits_in(Row row) const;

 private:
  void sort_rows(Agent& agent);
  static bool has_error_queue(const Agent& agent, Row row);
  void drop_ended_rows();
  void let_blocks_finish();

  UnpackedKeys unpacked_;
  std::vector<Agent> agents_;
  std::vector<const Agent*> by_slot_;
  std::vector<std::uint32_t> number_storage_;
  std::vector<Row> row_storage_;
  Row row_count_ = 0;
  unsigned traits_ = 0;
};

}  // namespace plateau::engine
