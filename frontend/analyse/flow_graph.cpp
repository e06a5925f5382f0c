#include "frontend/analyse/flow_graph.h"

#include <algorithm>
#include <set>

namespace plateau::frontend {
namespace {

// For telling in which states each function runs.
constexpr std::size_t kStateWorkForAnyMachine = 50'000;
constexpr std::size_t kStateWorkPerInstruction = 16;
constexpr std::size_t kMostDirectReturns = 16;  // Of one function, each to all of its callers.

class FlowBuilder {
 public:
  FlowBuilder(const Code& code, engine::Budget& budget)
      : code_(code),
        budget_(budget),
        graph_(code.instructions.size()),
        states_(code.functions.size()),
        returns_to_(code.functions.size()),
        last_(code.functions.size()),
        direct_returns_(code.functions.size()),
        first_exit_(code.machines.size()) {}

  FlowGraph build() {
    find_states();
    for (std::uint32_t machine = 0; machine < code_.machines.size(); ++machine) {
      if (any_state_[machine]) chain_exits(machine);
    }
    for (Address address = 0; address < graph_.size(); ++address) {
      budget_.check();
      last_[code_.instructions[address].function] = address;
      link(address);
    }
    for (Address address = 0; address < graph_.size(); ++address) {
      budget_.check();
      if (code_.instructions[address].op == Op::Return) link_return(address);
    }
    for (Address address = 0; address < graph_.size(); ++address) {
      budget_.check();
      for (const Address next : graph_[address].next) graph_[next].previous.push_back(address);
    }
    return std::move(graph_);
  }

 private:
  // The states in which each function may run, unless its machine is taken to be in any.
  void find_states() {
    std::vector<std::set<std::uint32_t>> callees(code_.functions.size());
    std::vector<std::size_t> cost(code_.functions.size(), 1);
    std::vector<std::size_t> allowed(code_.machines.size(), kStateWorkForAnyMachine);
    for (const Instruction& instruction : code_.instructions) {
      const Op op = instruction.op;
      if (op == Op::Call) callees[instruction.function].insert(instruction.detail);
      if (op == Op::Call || op == Op::Exit || op == Op::Raise) ++cost[instruction.function];
      allowed[code_.functions[instruction.function].machine] += kStateWorkPerInstruction;
    }
    for (const MachineCode& machine : code_.machines) any_state_.push_back(machine.pushes);
    for (std::uint32_t driver = 0; driver < code_.functions.size(); ++driver) {
      const std::optional<StateIndex> state = code_.functions[driver].state;
      const std::uint32_t machine = code_.functions[driver].machine;
      if (!state) continue;
      for (std::vector<std::uint32_t> todo{driver}; !todo.empty() && !any_state_[machine];) {
        budget_.check();
        const std::uint32_t function = todo.back();
        todo.pop_back();
        if (!states_[function].insert(*state).second) continue;
        any_state_[machine] = cost[function] > allowed[machine];
        allowed[machine] -= std::min(cost[function], allowed[machine]);
        todo.insert(todo.end(), callees[function].begin(), callees[function].end());
      }
    }
  }

  std::uint32_t machine_index(Address address) const {
    return code_.functions[code_.instructions[address].function].machine;
  }

  // An exit's driver is a Call and a Return. The first stands for all, and leads to them.
  void chain_exits(std::uint32_t machine) {
    std::optional<std::uint32_t>& first = first_exit_[machine].driver;
    for (const StateCode& state : code_.machines[machine].states) {
      if (!state.exit) {
        first_exit_[machine].may_skip = true;
      } else if (!first) {
        first = state.exit;
      } else {
        start(code_.functions[*first].entry, *state.exit);
        returns_to_[*state.exit].push_back(code_.functions[*first].entry + 1);
      }
    }
  }

  void go(Address from, Address to) {
    graph_[from].next.push_back(to);
    graph_[to].previous_in_frame.push_back(from);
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
        graph_[address + 1].previous_in_frame.push_back(address);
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
    graph_[address + 1].previous_in_frame.push_back(address);
    bool may_skip = false;
    if (any_state_[machine_index(address)]) {
      const Exits& exits = first_exit_[machine_index(address)];
      if (exits.driver) call(address, *exits.driver);
      may_skip = exits.may_skip;
    } else {
      for (const StateIndex index : states_[code_.instructions[address].function]) {
        const std::optional<std::uint32_t> exit = machine.states[index].exit;
        if (exit) call(address, *exit);
        may_skip = may_skip || !exit;
      }
    }
    if (may_skip) graph_[address].next.push_back(address + 1);
  }

  void link_raise(Address address, const MachineCode& machine) {
    if (any_state_[machine_index(address)]) return start(address, machine.states.front().wait);
    const Instruction& raise = code_.instructions[address];
    const std::optional<EventIndex> event = code_.constant_event(raise.inputs[0]);
    for (const StateIndex index : states_[raise.function]) {
      const StateCode& state = machine.states[index];
      const HandlerCode* handler = event ? state.handler(*event) : nullptr;
      if (event && handler == nullptr) {
        start(address, state.unhandled);
      } else if (handler != nullptr && handler->has_driver()) {
        start(address, handler->driver);
      } else {
        start(address, state.wait);  // Which leads to all that the state can do.
      }
    }
  }

  // Where the handlers of any state may apply, the states' Waits form a ring.
  void link_wait(Address address, const MachineCode& machine, StateIndex index) {
    const StateCode& state = machine.states[index];
    for (const HandlerCode& handler : state.handlers) {
      if (handler.has_driver()) start(address, handler.driver);
    }
    start(address, state.unhandled);
    if (any_state_[machine_index(address)])
      start(address, machine.states[(index + 1) % machine.states.size()].wait);
  }

  void link_return(Address address) {
    const std::uint32_t function = code_.instructions[address].function;
    // A function ends in a Return or a Fail that reads nothing. Further returns go by way of that.
    const Address last = last_[function];
    if (address != last && ++direct_returns_[function] > kMostDirectReturns) {
      graph_[address].next = {last};
      if (graph_[last].next.empty()) graph_[last].next = returns_to_[function];
      return;
    }
    graph_[address].next = returns_to_[function];
    const std::optional<StateIndex> driven = code_.functions[function].state;
    if (!driven) return;
    const StateCode& state = code_.machine_at(address).states[*driven];
    if (state.exit != function) start(address, state.wait);
  }

  struct Exits {
    std::optional<std::uint32_t> driver;
    bool may_skip = false;
  };

  const Code& code_;
  engine::Budget& budget_;
  FlowGraph graph_;
  std::vector<bool> any_state_;  // By machine: it pushes, or is too intricate to tell.
  std::vector<std::set<StateIndex>> states_;
  std::vector<Addresses> returns_to_;
  std::vector<Address> last_;  // By function.
  std::vector<std::size_t> direct_returns_;
  std::vector<Exits> first_exit_;  // By machine.
};

}  // namespace

FlowGraph build_flow_graph(const Code& code, engine::Budget& budget) {
  budget.reserve(code.instructions.size() * sizeof(Flow));
  return FlowBuilder(code, budget).build();
}

}  // namespace plateau::frontend
