// Steps one machine. Each method does one thing that others decide or can see, then runs the
// machine's deterministic code until it rests before the next such thing, or fails.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/budget.h"
#include "engine/model.h"
#include "frontend/interpret/coverage.h"
#include "frontend/interpret/handlers.h"
#include "frontend/interpret/identities.h"
#include "frontend/interpret/machine_state.h"
#include "frontend/interpret/value_rules.h"

namespace plateau::frontend {

class QuickCode;
class ValuePool;

struct Operation {
  Op op = Op::Halt;  // Send, Show, Announce, Create or Halt.
  const Identity* target = nullptr;
  EventIndex event = 0;
  Value payload;
  Address address = 0;
};

// Cheap to make; for one thread.
class Interpreter {
 public:
  Interpreter(const Code& code, Identities& identities, const engine::Budget* budget = nullptr,
              Coverage* coverage = nullptr)
      : code_(code), identities_(identities), budget_(budget), coverage_(coverage) {}

  const Code& code() const { return code_; }
  Identities& identities() const { return identities_; }

  // Where `print` writes. With none, it formats nothing.
  void print_to(std::vector<std::string>* output) { output_ = output; }

  // For the reduced code only.
  void follow(ValueRules* rules) { rules_ = rules; }

  // For a search, which prints nothing and runs the same code again and again.
  void speed_up(QuickCode& quick) { quick_ = &quick; }
  ValuePool* pool() const;

  // Makes a loop that announces forever a failure, and not only a mark in the coverage.
  void fail_on_spin() { fails_on_spin_ = true; }
  // Makes the work the same whichever values a cache of steps holds on to.
  void ignore_sharing() { ignores_sharing_ = true; }
  // About the number of instructions run so far.
  std::uint64_t work() const { return work_; }
  // For a state that the caller copies, encodes or decodes.
  void note_copy(const MachineState& state) { copied_ += state.slots.size(); }
  // Instructions and copies, in units of about one cached transition.
  std::uint64_t effort() const { return work_ / 4 + copied_; }
  // Where a single run leaves its marks.
  void leave_marks_on(Trail* trail) { trail_ = trail; }

  MachineState start(const Identity& self, Value payload);
  MachineState start_root(std::uint32_t root);

  // For a machine that rests before a choice.
  std::uint32_t choice_width(MachineState& state) const;
  bool may_narrow(const MachineState& state) const {
    return rules_ != nullptr && !code_.instructions[state.address()].inputs.empty();
  }
  // If so, the alternatives that stand for all, in this very state. None if each is needed.
  std::vector<std::uint32_t> choices_to_try(MachineState& state) const {
    return rules_->offer(state);
  }
  Value choice_value(MachineState& state, std::uint32_t index) const;
  void choose(MachineState& state, std::uint32_t index);
  void note_choice(Address address, std::uint32_t width) const {
    if (coverage_ != nullptr) coverage_->note_choice(address, width);
  }

  // For a machine that rests before an operation. Carrying it to others is the caller's job.
  Operation perform(MachineState& state);

  // For a waiting machine that accepts the event, or has a null step and is given kNullEvent.
  void receive(MachineState& state, EventIndex event, Value payload);
  // Of the states that the last receive() has entered or ended in.
  engine::Heat least_heat() const { return least_heat_; }

 private:
  // Brent's search for a cycle, over the moments at which deterministic code may loop.
  struct LoopWatch {
    std::uint64_t work_limit = 0;
    // Until then the run is short: nobody watches it, and its regions may be cached.
    std::uint64_t short_work = 0;
    bool is_short = false;
    std::uint64_t turns = 0;
    std::unique_ptr<MachineState> earlier;
  };

  bool is_watched() const { return rules_ != nullptr && rules_->is_watching(); }
  void pass(CodeMark mark) const {
    if (trail_ != nullptr) trail_->note(mark);
    if (coverage_ != nullptr) coverage_->note_mark(mark);
  }

  void run(MachineState& state);
  void run_to_rest(MachineState& state);
  void check_announcing(MachineState& state, Address announcement);
  void run_frame(MachineState& state, LoopWatch& watch);
  bool transfer(MachineState& state, LoopWatch& watch);
  bool stays_short(const MachineState& state, LoopWatch& watch) const;
  void watch_turn(const MachineState& state, LoopWatch& watch, Address cause) const;
  void check_work(const LoopWatch& watch, Address cause) const;

  void push_frame(MachineState& state, std::uint32_t function) const;
  void start_driver(MachineState& state, std::uint32_t driver, Value first = {},
                    Value second = {}) const;
  void call_exit(MachineState& state) const;
  void enter(MachineState& state, StateIndex index, Value payload) const;
  void wait(MachineState& state) const;
  void raise(MachineState& state, const Value& event, Value payload) const;
  void react(MachineState& state, const Reaction& reaction, EventIndex event, Value payload) const;

  const Code& code_;
  Identities& identities_;
  QuickCode* quick_ = nullptr;
  const engine::Budget* budget_;
  Coverage* coverage_;
  ValueRules* rules_ = nullptr;
  std::vector<std::string>* output_ = nullptr;
  Trail* trail_ = nullptr;
  std::uint64_t work_ = 0;
  std::uint64_t copied_ = 0;
  bool fails_on_spin_ = false;
  bool ignores_sharing_ = false;
  bool is_probe_ = false;  // It looks ahead for another.
  mutable engine::Heat least_heat_ = engine::Heat::Hot;
};

}  // namespace plateau::frontend
