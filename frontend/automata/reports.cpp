#include "frontend/automata/reports.h"

#include <map>
#include <set>

#include "frontend/interpret/choice_graph.h"
#include "frontend/interpret/show.h"

namespace plateau::frontend {
namespace {

// A machine that is bound to two interfaces has two copies of its code; either one counts.
class Usage {
 public:
  void note(Position position, const std::string& name, bool used) {
    bool& ever = uses_[{position, name}];
    ever = ever || used;
  }

  std::vector<Unreached> unused(const Code& code) const {
    std::vector<Unreached> found;
    for (const auto& [key, used] : uses_) {
      if (!used) found.push_back({key.second, code.place(key.first)});
    }
    return found;
  }

 private:
  std::map<std::pair<Position, std::string>, bool> uses_;
};

}  // namespace

std::vector<Warning> find_warnings(const Automata& automata) {
  const Code& code = automata.code();
  std::set<Position> loops;
  for (Address address = 0; address < code.instructions.size(); ++address) {
    if (automata.coverage().may_spin(address)) loops.insert(code.instructions[address].position);
  }
  std::vector<Warning> warnings;
  warnings.reserve(loops.size());
  for (const Position loop : loops) warnings.push_back({spin_failure(0).message, code.place(loop)});
  for (const auto& [send, events] : automata.coverage().misfits()) {
    std::string names;
    for (const EventIndex event : events) {
      names += (names.empty() ? "" : " and of ") + code.events[event].name;
    }
    warnings.push_back(
        {"a payload of " + names +
             " is not of the declared type; as in P, only reading what does not fit fails",
         code.place(send)});
  }
  return warnings;
}

Vacuity find_vacuity(const Automata& automata) {
  const Code& code = automata.code();
  Usage states;
  Usage monitors;
  for (std::uint32_t index = 0; index < code.machines.size(); ++index) {
    const MachineCode& machine = code.machines[index];
    for (const StateCode& state : machine.states) {
      states.note(state.position, machine.type + '.' + state.name,
                  automata.coverage().has_mark(mark_of_driver(code, state.entry)));
    }
    if (machine.is_monitor) {
      monitors.note(machine.position, machine.type, automata.coverage().saw_event(index));
    }
  }
  std::set<Position> failed;
  for (Address address = 0; address < code.instructions.size(); ++address) {
    if (automata.coverage().assumption_has_failed(address))
      failed.insert(code.instructions[address].position);
  }
  Vacuity vacuity{states.unused(code), monitors.unused(code)};
  for (const Position position : failed) vacuity.assumptions.push_back(code.place(position));
  return vacuity;
}

void add_blurred_coverage(Coverage& coverage, const Automata& blurred) {
  const Code& code = blurred.code();
  const Coverage& met = blurred.coverage();
  // Nothing is known of a spec that was detached.
  std::vector<bool> is_unknown(code.machines.size());
  for (const std::uint32_t root : code.roots) is_unknown[root] = code.machines[root].is_monitor;
  for (const MachineCode& machine : code.machines) {
    for (const std::uint32_t root : machine.watchers) is_unknown[code.roots[root]] = false;
  }
  const auto add_mark = [&](CodeMark mark, std::uint32_t function) {
    if (met.has_mark(mark) || is_unknown[code.functions[function].machine])
      coverage.note_mark(mark);
  };
  for (Address address = 0; address < code.instructions.size(); ++address) {
    for (const bool jumps : {false, true})
      add_mark(mark_of_way(address, jumps), code.instructions[address].function);
    if (met.assumption_has_failed(address)) coverage.note_failed_assumption(address);
  }
  for (std::uint32_t function = 0; function < code.functions.size(); ++function)
    add_mark(mark_of_driver(code, function), function);
  for (std::uint32_t machine = 0; machine < code.machines.size(); ++machine) {
    if (met.saw_event(machine) || is_unknown[machine]) coverage.note_event(machine);
  }
  for (const auto& [send, events] : met.misfits()) {
    for (const EventIndex event : events) coverage.note_misfit(send, event);
  }
}

std::vector<std::string> find_dropped_variables(const Code& code) {
  std::vector<SlotSet> ever_live(code.machines.size());
  for (Address address = 0; address < code.instructions.size(); ++address) {
    const FunctionCode& function = code.functions[code.instructions[address].function];
    ever_live[function.machine].merge(code.facts[address].live_variables);
  }
  Usage variables;
  for (std::size_t index = 0; index < code.machines.size(); ++index) {
    const MachineCode& machine = code.machines[index];
    for (std::size_t slot = 0; slot < machine.variables.size(); ++slot) {
      const Variable& variable = machine.variables[slot];
      variables.note(variable.position, machine.type + '.' + variable.name,
                     ever_live[index].contains(slot));
    }
  }
  std::vector<std::string> names;
  for (Unreached& variable : variables.unused(code)) names.push_back(std::move(variable.name));
  return names;
}

std::vector<NamedValue> named_values(const Code& code, const MachineState& state) {
  std::vector<NamedValue> found;
  if (state.condition != Condition::Alive) return found;
  const auto add = [&](const std::vector<Variable>& names, const FunctionCode* function,
                       std::size_t base) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Value& value = state.slots[base + i];
      if (!value.is_null()) found.push_back({&names[i], function, &value});
    }
  };
  add(machine_of(code, state).variables, nullptr, 0);
  for (const Frame& frame : state.frames) {
    const FunctionCode& function = code.functions[code.instructions[frame.address].function];
    add(function.named_locals, &function, frame.base);
  }
  return found;
}

std::string describe_state(const Code& code, const MachineState& state) {
  const auto at = [&](Address address) {
    return "at " + to_string(code.place(code.instructions[address].position));
  };
  if (state.condition == Condition::Halted) return "halted";
  if (state.condition == Condition::Stuck) return "stuck on an assumption";
  if (state.condition == Condition::Failed) {
    return at(state.failure.address) + ": " + state.failure.message;
  }
  std::string text = "in " + show_states(code, state);
  if (next_op(code, state) != Op::Wait) text += ' ' + at(state.address());
  const char* separator = " with ";
  for (const NamedValue& named : named_values(code, state)) {
    text +=
        std::exchange(separator, ", ") + named.declaration->name + " = " + show(code, *named.value);
  }
  return text;
}

}  // namespace plateau::frontend
