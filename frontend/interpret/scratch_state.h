// A MachineState on loan, whose vectors have room already. What it holds at first means nothing.
#pragma once

#include <memory>
#include <vector>

#include "frontend/interpret/machine_state.h"

namespace plateau::frontend {

class ScratchState {
 public:
  ScratchState() {
    Stack& stack = stack_of_thread();
    if (stack.lent == stack.states.size()) stack.states.push_back(std::make_unique<MachineState>());
    state_ = stack.states[stack.lent++].get();
  }
  ScratchState(const ScratchState&) = delete;
  ScratchState& operator=(const ScratchState&) = delete;
  ~ScratchState() { --stack_of_thread().lent; }

  MachineState& operator*() const { return *state_; }

 private:
  struct Stack {
    std::vector<std::unique_ptr<MachineState>> states;
    std::size_t lent = 0;
  };

  static Stack& stack_of_thread() {
    thread_local Stack stack;
    return stack;
  }

  MachineState* state_;
};

}  // namespace plateau::frontend
