#include "frontend/analyse/flow_graph.h"

#include <set>

namespace plateau::frontend {
namespace {

class FlowBuilder {
 public:
  explicit FlowBuilder(const Code& code)
      : code_(code),
        graph_(code.instructions.size()),
        states_(code.functions.size()),
        returns_to_(code.functions.size()) {}

  FlowGraph build() {
    find_states();
    for (Address address = 0; address < graph_.size(); ++address) link(address);
    for (Address address = 0; address < graph_.size(); ++address) {
      if (code_.instructions[address].op == Op::Return) link_return(address);
    }
    for (Address address = 0; address < graph_.size(); ++address) {
      for (const Address next : graph_[address].next) graph_[next].previous.push_back(address);
    }
    return std::move(graph_);
  }

 private:
  // The states in which each function may run, as long as none is pushed.
  void find_states() {
    std::vector<std::set<std::uint32_t>> callees(code_.functions.size());
    for (const Instruction& instruction : code_.instructions) {
      if (instruction.op == Op::Call) callees[instruction.function].insert(instruction.detail);
    }
    for (std::uint32_t driver = 0; driver < code_.functions.size(); ++driver) {
      const std::optional<StateIndex> state = code_.functions[driver].state;
      if (!state) continue;
      for (std::vector<std::uint32_t> todo{driver}; !todo.empty();) {
        const std::uint32_t function = todo.back();
        todo.pop_back();
        if (!states_[function].insert(*state).second) continue;
        todo.insert(todo.end(), callees[function].begin(), callees[function].end());
      }
    }
  }

  void go(Address from, Address to) {
    graph_[from].next.push_back(to);
    graph_[from].next_in_frame.push_back(to);
  }

  void start(Address from, std::uint32_t function) {
    graph_[from].next.push_back(code_.functions[function].entry);
  }

  void call(Address from, std::uint32_t function) {
    start(from, function);
    returns_to_[function].push_back(from + 1);
  }

  void link(Address address) {
    const Instruction& instruction = code_.instructions[address];
    const MachineCode& machine = code_.machine_at(address);
    switch (instruction.op) {
      case Op::Jump:
        return go(address, instruction.target);
      case Op::JumpIf:
      case Op::JumpUnless:
        return link_branch(address, instruction);
      case Op::Call:
        graph_[address].next_in_frame.push_back(address + 1);
        return call(address, instruction.detail);
      case Op::Exit:
        return link_exit(address, machine);
      case Op::Enter:
      case Op::Push:
        return start(address, machine.states[instruction.detail].entry);
      case Op::Raise:
        return link_raise(address, machine);
      case Op::Unwind:
        go(address, address + 1);
        [[fallthrough]];
      case Op::Pop:
        if (machine.pushes) start(address, machine.states.front().wait);
        return;
      case Op::Receive:
        for (const ReceiveTarget& one : code_.receives[instruction.detail]) go(address, one.target);
        return;
      case Op::Wait:
        return link_wait(address, machine, instruction.detail);
      case Op::Return:
      case Op::Fail:
      case Op::Stick:
      case Op::Halt:
        return;
      default:
        return go(address, address + 1);
    }
  }

  void link_branch(Address address, const Instruction& branch) {
    const Operand condition = branch.inputs[0];
    const bool is_known = condition.space == Space::Constant;
    const bool jumps =
        is_known && code_.constants[condition.index].truth() == (branch.op == Op::JumpIf);
    if (!is_known || jumps) go(address, branch.target);
    if (!jumps) go(address, address + 1);
  }

  void link_exit(Address address, const MachineCode& machine) {
    graph_[address].next_in_frame.push_back(address + 1);
    bool may_skip = false;
    const auto leave = [&](const StateCode& state) {
      if (state.exit) call(address, *state.exit);
      may_skip = may_skip || !state.exit;
    };
    if (machine.pushes) {
      for (const StateCode& state : machine.states) leave(state);
    } else {
      for (const StateIndex state : states_[code_.instructions[address].function]) {
        leave(machine.states[state]);
      }
    }
    if (may_skip) graph_[address].next.push_back(address + 1);
  }

  void link_raise(Address address, const MachineCode& machine) {
    const Instruction& raise = code_.instructions[address];
    const std::optional<EventIndex> event = code_.constant_event(raise.inputs[0]);
    for (const StateIndex index : states_[raise.function]) {
      const StateCode& state = machine.states[index];
      const HandlerCode* handler = event ? state.handler(*event) : nullptr;
      if (!machine.pushes && event && handler == nullptr) {
        start(address, state.unhandled);
      } else if (!machine.pushes && handler != nullptr && handler->has_driver()) {
        start(address, handler->driver);
      } else {
        start(address, state.wait);  // Which leads to all that the state can do.
      }
    }
  }

  // Under `push`, the handlers of any state may apply: the states' Waits then form a ring.
  void link_wait(Address address, const MachineCode& machine, StateIndex index) {
    const StateCode& state = machine.states[index];
    for (const HandlerCode& handler : state.handlers) {
      if (handler.has_driver()) start(address, handler.driver);
    }
    start(address, state.unhandled);
    if (machine.pushes) start(address, machine.states[(index + 1) % machine.states.size()].wait);
  }

  void link_return(Address address) {
    const std::uint32_t function = code_.instructions[address].function;
    graph_[address].next = returns_to_[function];
    const std::optional<StateIndex> driven = code_.functions[function].state;
    if (!driven) return;
    const StateCode& state = code_.machine_at(address).states[*driven];
    if (state.exit != function) start(address, state.wait);
  }

  const Code& code_;
  FlowGraph graph_;
  std::vector<std::set<StateIndex>> states_;
  std::vector<std::vector<Address>> returns_to_;
};

}  // namespace

FlowGraph build_flow_graph(const Code& code) {
  return FlowBuilder(code).build();
}

}  // namespace plateau::frontend
