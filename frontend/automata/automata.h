// The part of the queue automata that has been built: interned machines, local states and
// messages, and what was noticed on the way. Safe for many threads.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/budget.h"
#include "engine/model.h"
#include "frontend/automata/local_batch.h"
#include "frontend/interpret/coverage.h"
#include "frontend/interpret/identities.h"
#include "frontend/interpret/interpreter.h"
#include "frontend/interpret/quick_code.h"
#include "frontend/interpret/state_bytes.h"
#include "support/containers/interner.h"

namespace plateau::frontend {

class Automata {
 public:
  struct Message {
    EventIndex event = 0;
    Value payload;
  };

  struct Posting {
    std::optional<engine::MachineId> target;  // Nothing if it is for the specs.
    engine::MessageId message = 0;
    bool is_mid_block = false;  // Before it.
  };

  // In reduced code, a machine that rests before a send or an announcement is stored as that
  // posting and the state after it. So two places that do the same thing next are one local state.
  struct Stored {
    std::optional<Posting> posting;
    std::string_view state;
  };

  Automata(std::shared_ptr<const Code> code, bool fail_on_spin, ValueRules* rules)
      : code_(std::move(code)),
        identities_(*code_),
        coverage_(*code_),
        quick_(*code_, identities_, rules, [this] { return bytes_for_residents(); }),
        fails_on_spin_(fail_on_spin),
        rules_(rules),
        bare_messages_(code_->events.size()) {}

  const Code& code() const { return *code_; }
  const std::shared_ptr<const Code>& shared_code() const { return code_; }
  const Identities& identities() const { return identities_; }
  Identities& identities() { return identities_; }
  Coverage& coverage() { return coverage_; }
  const Coverage& coverage() const { return coverage_; }
  Interpreter interpreter(const engine::Budget* budget) {
    Interpreter made(*code_, identities_, budget, &coverage_);
    made.speed_up(quick_);
    if (fails_on_spin_) made.fail_on_spin();
    made.follow(rules_);
    return made;
  }

  // Of all models that the calling thread has interpreted for.
  static std::uint64_t& effort_of_this_thread() {
    thread_local std::uint64_t effort = 0;
    return effort;
  }

  // May move the state past a posting.
  engine::LocalId intern(MachineState& state, Interpreter& interpreter);
  // The same, with the id left for later.
  LocalBatch batch() { return {locals_, quick_.pool()}; }
  void add(MachineState& state, Interpreter& interpreter, LocalBatch& batch) {
    encode(state, interpreter, batch.bytes());
    batch.close();
  }
  Posting intern(const Operation& send_or_announce);
  // The local state that is left once its posting is made. `state` has its control decoded.
  void add_after_posting(const Stored& local, MachineState& state, Interpreter& interpreter,
                         LocalBatch& batch);

  // Before they are read, so that their cache misses overlap.
  void prefetch(std::span<const engine::LocalId> ids) const;

  Stored stored(engine::LocalId id) const;
  Decoder decoder(const Stored& local) const { return {local.state, identities_, &quick_.pool()}; }
  EventIndex event(engine::MessageId id) const;
  Message message(engine::MessageId id) const;

  std::uint32_t local_count() const { return locals_.size(); }
  std::uint32_t message_count() const { return messages_.size(); }

 private:
  void encode(MachineState& state, Interpreter& interpreter, Encoder& bytes);
  engine::MessageId intern_message(EventIndex event, const Value& payload);
  std::size_t bytes_for_residents() const;

  std::shared_ptr<const Code> code_;
  Identities identities_;
  Coverage coverage_;
  Interner locals_;  // Before the pool, whose allowance goes by its size.
  QuickCode quick_;
  bool fails_on_spin_;
  ValueRules* rules_;
  Interner messages_;
  // By event: the id of its message with no payload plus one, or 0.
  std::vector<std::atomic<engine::MessageId>> bare_messages_;
};

}  // namespace plateau::frontend
