// A MachineState on loan, whose vectors have room already. What it holds at first means nothing.
#pragma once

#include <memory>
#include <vector>

#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

class ScratchState {
 public:
  ScratchState() : stack_(stack_of_thread()), state_(&another()) {}
  ScratchState(const ScratchState&) = delete;
  ScratchState& operator=(const ScratchState&) = delete;
  ~ScratchState() { stack_.lent -= borrowed_; }

  MachineState& operator*() const { return *state_; }

  // One more, for as long. No later ScratchState of the thread may be alive.
  MachineState& another() {
    if (stack_.lent == stack_.states.size()) {
      stack_.states.push_back(std::make_unique<MachineState>());
    }
    ++borrowed_;
    return *stack_.states[stack_.lent++];
  }

 private:
  struct Stack {
    std::vector<std::unique_ptr<MachineState>> states;
    std::size_t lent = 0;
  };

  static Stack& stack_of_thread() {
    thread_local Stack stack;
    return stack;
  }

  Stack& stack_;
  std::size_t borrowed_ = 0;
  MachineState* state_;
};

}  // namespace plateau::frontend
