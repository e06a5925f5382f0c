#include "checker/coverage/ledger.h"

#include <algorithm>
#include <set>

namespace plateau::checker {

Ledger::Ledger(const frontend::Program& program, const frontend::Code& code)
    : code_(code), met_(frontend::mark_count(code)), reached_(met_.size()) {
  std::set<frontend::Position> scenarios;
  for (const frontend::Machine& machine : program.machines) {
    if (machine.is_scenario) scenarios.insert(machine.position);
  }
  for (const frontend::MachineCode& machine : code.machines) {
    add_states_and_handlers(machine);
    if (scenarios.contains(machine.position)) scenarios_[{machine.position, machine.type}];
  }
  for (frontend::Address address = 0; address < code.instructions.size(); ++address) {
    const frontend::Instruction& instruction = code.instructions[address];
    if (instruction.op == frontend::Op::JumpIf) add_assertion(address);
    if (instruction.op != frontend::Op::Enter) continue;
    // As in P, a scenario is satisfied when it goes to a cold state, and not by starting in one.
    const frontend::MachineCode& machine = code.machine_at(address);
    if (scenarios.contains(machine.position) && machine.states[instruction.detail].is_cold)
      scenarios_[{machine.position, machine.type}].push_back(frontend::mark_of_way(address, true));
  }
}

void Ledger::add_states_and_handlers(const frontend::MachineCode& machine) {
  for (const frontend::StateCode& state : machine.states) {
    const std::string name = machine.type + '.' + state.name;
    states_[{state.position, name}].push_back(mark_of_driver(code_, state.entry));
    for (const frontend::HandlerCode& handler : state.handlers) {
      if (!handler.has_driver()) continue;
      handlers_[{handler.position, name + " on " + code_.events[handler.event].name}].push_back(
          mark_of_driver(code_, handler.driver));
    }
  }
}

// An assertion is a jump over its failure.
void Ledger::add_assertion(frontend::Address branch) {
  const frontend::Instruction& jump = code_.instructions[branch];
  if (jump.target <= branch) return;
  const frontend::Instruction& last = code_.instructions[jump.target - 1];
  if (last.op != frontend::Op::Fail || last.position != jump.position ||
      static_cast<frontend::ErrorKind>(last.detail) != frontend::ErrorKind::Assertion)
    return;
  // A global function has a copy in each machine that calls it, and the first gives the name.
  auto known = assertions_.lower_bound({jump.position, ""});
  if (known == assertions_.end() || known->first.first != jump.position)
    known = assertions_.try_emplace({jump.position, code_.machine_at(branch).type}).first;
  for (const bool holds : {false, true})
    known->second.push_back(frontend::mark_of_way(branch, holds));
}

void Ledger::note_reached(const std::vector<frontend::CodeMark>& marks) {
  for (const frontend::CodeMark mark : marks) reached_[mark] = true;
}

void Ledger::confirm_with(Hunt& hunt, std::uint64_t work) {
  constexpr std::uint64_t kLeastSteps = 10'000;
  constexpr std::uint64_t kMostSteps = 500'000;
  constexpr std::uint64_t kWorkThatEarnsAStep = 200;
  const std::uint64_t most = std::min(kLeastSteps + work / kWorkThatEarnsAStep, kMostSteps);
  for (std::uint64_t steps = 0; steps < most && has_unconfirmed();) {
    steps = std::min(4 * steps + 1, most);
    hunt.advance_to(steps);
    note_reached(hunt.marks_within(steps));
  }
}

Reach Ledger::reach_of(const std::vector<frontend::CodeMark>& marks) const {
  Reach best = Reach::Never;
  for (const frontend::CodeMark mark : marks) {
    if (reached_[mark]) return Reach::Reached;
    if (met_[mark]) best = Reach::Unconfirmed;
  }
  return best;
}

bool Ledger::has_unconfirmed() const {
  for (const Things* things : {&scenarios_, &states_, &handlers_, &assertions_}) {
    for (const auto& [key, marks] : *things) {
      if (reach_of(marks) == Reach::Unconfirmed) return true;
    }
  }
  return false;
}

std::vector<CoveredItem> Ledger::items_of(const Things& things) const {
  std::vector<CoveredItem> items;
  items.reserve(things.size());
  for (const auto& [key, marks] : things) {
    items.push_back({key.second, code_.place(key.first), reach_of(marks)});
  }
  std::stable_sort(items.begin(), items.end(),
                   [](const auto& one, const auto& other) { return one.reach < other.reach; });
  return items;
}

Coverage Ledger::coverage() const {
  return {items_of(scenarios_), items_of(states_), items_of(handlers_), items_of(assertions_)};
}

}  // namespace plateau::checker
