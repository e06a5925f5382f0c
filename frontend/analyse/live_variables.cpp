#include "frontend/analyse/live_variables.h"

#include <optional>

namespace plateau::frontend {
namespace {

constexpr std::uint64_t kExactWorkForAnyCode = 5'000'000;
constexpr std::uint64_t kExactWorkPerInstruction = 40;

bool is_slot(Operand operand) {
  return operand.space == Space::Variable || operand.space == Space::Local;
}

}  // namespace

LiveVariables::LiveVariables(Code& code, const Code& writes, const FlowGraph& graph, Liveness kind,
                             engine::Budget& budget)
    : code_(code), graph_(graph), kind_(kind), budget_(budget), due_(graph.size()) {
  budget.reserve(graph.size() * sizeof(Live));
  after_.resize(graph.size());
  for (Address address = 0; address < graph.size(); ++address) {
    budget.check();
    code.facts[address].live_variables = {};
    code.facts[address].live_locals = {};
  }
  if (kind == Liveness::Coarse) find_writers(writes);
}

bool LiveVariables::is_coarse(Address address, Operand operand) const {
  if (kind_ == Liveness::Exact || !is_slot(operand)) return false;
  const FunctionCode& function = code_.functions[code_.instructions[address].function];
  return operand.space == Space::Variable || operand.index < function.named_locals.size();
}

std::size_t LiveVariables::owner(Address address, Operand operand) const {
  const std::uint32_t function = code_.instructions[address].function;
  if (operand.space == Space::Local) return function;
  return code_.functions.size() + code_.functions[function].machine;
}

void LiveVariables::find_writers(const Code& writes) {
  for (const FunctionCode& function : code_.functions) {
    writers_.emplace_back(function.named_locals.size());
  }
  for (const MachineCode& machine : code_.machines) writers_.emplace_back(machine.variables.size());
  needed_.resize(writers_.size());
  for (Address address = 0; address < graph_.size(); ++address) {
    const Operand result = writes.instructions[address].result;
    if (is_coarse(address, result))
      writers_[owner(address, result)][result.index].push_back(address);
  }
}

bool LiveVariables::is_live_before(Address address, Operand operand) const {
  if (is_coarse(address, operand)) return needed_[owner(address, operand)].contains(operand.index);
  const Facts& facts = code_.facts[address];
  const SlotSet& live = operand.space == Space::Local ? facts.live_locals : facts.live_variables;
  return is_slot(operand) && live.contains(operand.index);
}

bool LiveVariables::is_live_after(Address address, Operand operand) const {
  if (is_coarse(address, operand)) return is_live_before(address, operand);
  const Live& after = after_[address];
  const SlotSet& live = operand.space == Space::Local ? after.locals : after.variables;
  return is_slot(operand) && live.contains(operand.index);
}

void LiveVariables::schedule(Address address) {
  ++work_;
  due_.add(address);
}

void LiveVariables::need(Address address, Operand operand, const Hook& on_growth) {
  if (is_live_before(address, operand)) return;
  const std::size_t index = owner(address, operand);
  needed_[index].insert(operand.index);
  for (const Address writer : writers_[index][operand.index]) schedule(writer);
  if (operand.space == Space::Local && on_growth) on_growth(code_.functions[index].entry);
}

// Changes are pushed to the instructions before, as one of those may lead to very many.
void LiveVariables::update(Address address, const Hook& on_growth) {
  const Instruction& instruction = code_.instructions[address];
  Live live = after_[address];
  const auto set_of = [&](Operand operand) -> SlotSet& {
    return operand.space == Space::Local ? live.locals : live.variables;
  };
  const auto read = [&](Operand operand) {
    if (is_coarse(address, operand)) return need(address, operand, on_growth);
    if (is_slot(operand)) set_of(operand).insert(operand.index);
  };
  if (updates(instruction.op)) {
    read(instruction.result);
  } else if (is_slot(instruction.result)) {
    set_of(instruction.result).erase(instruction.result.index);
  }
  for (const Operand input : instruction.inputs) read(input);
  work_ += instruction.inputs.size();

  Facts& facts = code_.facts[address];
  if (follows_variables_ && facts.live_variables.merge(live.variables, work_)) {
    for (const Address earlier : graph_[address].previous) {
      if (after_[earlier].variables.merge(facts.live_variables, ++work_)) schedule(earlier);
    }
  }
  if (facts.live_locals.merge(live.locals, work_)) {
    for (const Address earlier : graph_[address].previous_in_frame) {
      if (after_[earlier].locals.merge(facts.live_locals, ++work_)) schedule(earlier);
    }
    if (on_growth) on_growth(address);
  }
}

// A caller that has only to return is left out of a state, so it must have no live local.
void LiveVariables::spread_needed() {
  std::vector<bool> only_returns(graph_.size());
  for (auto address = static_cast<Address>(graph_.size()); address-- > 0;) {
    budget_.check();
    const Instruction& instruction = code_.instructions[address];
    if (instruction.op == Op::Return) {
      only_returns[address] =
          instruction.inputs.empty() || instruction.inputs[0].space == Space::None;
    } else if (instruction.op == Op::Nop || instruction.op == Op::Jump) {
      only_returns[address] =
          only_returns[instruction.op == Op::Nop ? address + 1 : instruction.target];
    }
    Facts& facts = code_.facts[address];
    facts.live_variables = needed_[owner(address, {Space::Variable})];
    if (!only_returns[address]) facts.live_locals.merge(needed_[owner(address, {Space::Local})]);
  }
}

bool LiveVariables::solve(const Hook& revise, const Hook& on_growth) {
  const std::uint64_t allowed = kExactWorkForAnyCode + kExactWorkPerInstruction * graph_.size();
  for (auto address = static_cast<Address>(graph_.size()); address-- > 0;) schedule(address);
  while (const std::optional<Address> address = due_.take()) {
    budget_.check();
    if (kind_ == Liveness::Exact && work_ > allowed) return false;
    if (revise) revise(*address);
    update(*address, on_growth);
  }
  if (kind_ == Liveness::Coarse) spread_needed();
  return true;
}

void find_live_locals(Code& code, const FlowGraph& graph, engine::Budget& budget) {
  for (const Liveness kind : {Liveness::Exact, Liveness::Coarse}) {
    LiveVariables live(code, code, graph, kind, budget);
    live.ignore_variables();
    if (live.solve()) break;
  }
  std::vector<SlotSet> all_variables(code.machines.size());
  for (std::size_t machine = 0; machine < code.machines.size(); ++machine) {
    for (std::size_t i = 0; i < code.machines[machine].variables.size(); ++i) {
      all_variables[machine].insert(i);
    }
  }
  for (Address address = 0; address < graph.size(); ++address) {
    const std::uint32_t function = code.instructions[address].function;
    code.facts[address].live_variables = all_variables[code.functions[function].machine];
  }
}

}  // namespace plateau::frontend
