#include "frontend/analyse/slice.h"

#include <algorithm>
#include <optional>
#include <utility>

#include <absl/container/flat_hash_map.h>

namespace plateau::frontend {
namespace {

constexpr std::size_t kPayloadInput = 1;  // Of Send, Show, Announce and Raise.

class Slicer {
 public:
  Slicer(const Code& full, const FlowGraph& graph, Liveness kind, engine::Budget& budget)
      : full_(full),
        sliced_(copy_of(full, budget)),
        live_(sliced_, full, graph, kind, budget),
        payload_is_read_(2 * full.events.size()),
        senders_(2 * full.events.size()),
        result_is_read_(full.functions.size()),
        starters_(full.functions.size()),
        returns_(full.functions.size()),
        enclosing_branch_(graph.size()),
        guards_something_(graph.size()) {}

  std::optional<Code> run() {
    find_dependents();
    for (Instruction& instruction : sliced_.instructions) {
      instruction.op = Op::Nop;
      instruction.result = {};
      std::fill(instruction.inputs.begin(), instruction.inputs.end(), Operand{});
    }
    if (!live_.solve([this](Address address) { restore(address); },
                     [this](Address address) { note_live_locals(address); })) {
      return std::nullopt;
    }
    skip_idle_branches();
    return std::move(sliced_);
  }

 private:
  // Where the payload of an event arrives: at the start of a driver, or of a case of `receive`.
  struct Arrival {
    std::size_t reader = 0;
    Operand payload;
  };

  // Who must be looked at again once an argument, a result or a payload turns out to be read.
  void find_dependents() {
    std::vector<Address> open_branches;
    for (Address address = 0; address < full_.instructions.size(); ++address) {
      const Instruction& instruction = full_.instructions[address];
      while (!open_branches.empty() && full_.instructions[open_branches.back()].detail <= address) {
        open_branches.pop_back();
      }
      if (!open_branches.empty()) enclosing_branch_[address] = open_branches.back();
      if (branches(instruction.op) && instruction.detail != 0) open_branches.push_back(address);
      if (const auto function = started_by(instruction)) starters_[*function].push_back(address);
      if (const auto reader = reader_of(instruction)) senders_[*reader].push_back(address);
      if (instruction.op == Op::Return) returns_[instruction.function].push_back(address);
      if (instruction.op != Op::Receive) continue;
      for (const ReceiveTarget& one : full_.receives[instruction.detail]) {
        arrivals_[one.target] = {reader_for(one.event, false), instruction.result};
      }
    }
    for (const MachineCode& machine : full_.machines) {
      for (const StateCode& state : machine.states) {
        for (const HandlerCode& handler : state.handlers) {
          if (!handler.has_driver()) continue;
          arrivals_[full_.functions[handler.driver].entry] = {
              reader_for(handler.event, machine.is_monitor), {Space::Local, 0}};
        }
      }
    }
  }

  void schedule(const std::vector<Address>& addresses) {
    for (const Address address : addresses) live_.schedule(address);
  }

  void note_live_locals(Address address) {
    const std::uint32_t function = full_.instructions[address].function;
    if (full_.functions[function].entry == address) note_read_arguments(function);
    const auto arrival = arrivals_.find(address);
    if (arrival == arrivals_.end()) return;
    const auto [reader, payload] = arrival->second;
    if (payload_is_read_[reader] || !live_.is_live_before(address, payload)) return;
    payload_is_read_[reader] = true;
    schedule(senders_[reader]);
  }

  // A starter that passes all its arguments has nothing more to gain.
  void note_read_arguments(std::uint32_t function) {
    std::erase_if(starters_[function], [&](Address starter) {
      return sliced_.instructions[starter].inputs == full_.instructions[starter].inputs;
    });
    schedule(starters_[function]);
  }

  void restore(Address address) {
    const Instruction& original = full_.instructions[address];
    Instruction& kept = sliced_.instructions[address];
    const bool result_is_live = live_.is_live_after(address, original.result);
    if (kept.op == Op::Nop && !result_is_live && !matters_in_itself(address)) return;
    if (std::exchange(kept.op, original.op) != original.op) keep_enclosing_branch(address);
    if (result_is_live || updates(original.op)) kept.result = original.result;
    if (result_is_live && original.op == Op::Call && !result_is_read_[original.detail]) {
      result_is_read_[original.detail] = true;
      schedule(returns_[original.detail]);
    }
    for (std::size_t i = 0; i < original.inputs.size(); ++i) {
      if (reads_input(original, i)) kept.inputs[i] = original.inputs[i];
    }
  }

  bool matters_in_itself(Address address) const {
    const Instruction& instruction = full_.instructions[address];
    if (computes(instruction.op) || updates(instruction.op)) return instruction.can_fail;
    if (branches(instruction.op)) return instruction.detail == 0 || guards_something_[address];
    return instruction.op != Op::Print;
  }

  // A branch is idle if both ways reach their meeting point with nothing done, and without a loop.
  void keep_enclosing_branch(Address address) {
    const std::optional<Address> branch = enclosing_branch_[address];
    if (!branch || guards_something_[*branch]) return;
    const Instruction& inner = full_.instructions[address];
    const Address meeting = full_.instructions[*branch].detail;
    if (inner.op == Op::Jump && inner.target > address && inner.target <= meeting) return;
    guards_something_[*branch] = true;
    live_.schedule(*branch);
  }

  bool reads_argument(std::uint32_t function, std::size_t argument) const {
    return live_.is_live_before(full_.functions[function].entry,
                                {Space::Local, static_cast<std::uint32_t>(argument)});
  }

  // The function whose arguments are the instruction's inputs.
  std::optional<std::uint32_t> started_by(const Instruction& instruction) const {
    if (instruction.op == Op::Call) return instruction.detail;
    if (instruction.op == Op::Enter || instruction.op == Op::Push) {
      return machine_with(instruction).states[instruction.detail].entry;
    }
    if (instruction.op != Op::Create) return std::nullopt;
    const MachineCode& created = full_.machines[instruction.detail];
    return created.states[created.start].entry;
  }

  const MachineCode& machine_with(const Instruction& instruction) const {
    return full_.machines[full_.functions[instruction.function].machine];
  }

  // Specs and machines get a payload apart, so each gets only what it reads.
  static std::size_t reader_for(EventIndex event, bool is_spec) {
    return 2 * std::size_t{event} + (is_spec ? 1 : 0);
  }

  // Of the payload of a message whose event is known.
  std::optional<std::size_t> reader_of(const Instruction& instruction) const {
    const bool is_shown = instruction.op == Op::Show || instruction.op == Op::Announce;
    if (!is_shown && instruction.op != Op::Send && instruction.op != Op::Raise) return std::nullopt;
    const std::optional<EventIndex> event = full_.constant_event(instruction.inputs[0]);
    if (!event) return std::nullopt;
    return reader_for(*event, is_shown || machine_with(instruction).is_monitor);
  }

  bool reads_input(const Instruction& instruction, std::size_t input) const {
    if (const auto function = started_by(instruction)) return reads_argument(*function, input);
    if (const auto reader = reader_of(instruction))
      return input != kPayloadInput || payload_is_read_[*reader];
    if (instruction.op == Op::Return) return result_is_read_[instruction.function];
    return instruction.op != Op::Fail || instruction.inputs[input].space == Space::Constant;
  }

  void skip_idle_branches() {
    for (std::size_t address = 0; address < full_.instructions.size(); ++address) {
      Instruction& kept = sliced_.instructions[address];
      if (kept.op != Op::Nop || !branches(full_.instructions[address].op)) continue;
      kept.op = Op::Jump;
      kept.target = kept.detail;
    }
  }

  const Code& full_;
  Code sliced_;
  LiveVariables live_;
  std::vector<bool> payload_is_read_;  // By reader.
  std::vector<std::vector<Address>> senders_;
  absl::flat_hash_map<Address, Arrival> arrivals_;
  std::vector<bool> result_is_read_;  // By function.
  std::vector<std::vector<Address>> starters_;
  std::vector<std::vector<Address>> returns_;
  std::vector<std::optional<Address>> enclosing_branch_;  // By address.
  std::vector<bool> guards_something_;
};

}  // namespace

Code slice(const Code& code, const FlowGraph& graph, engine::Budget& budget, Liveness finest) {
  std::optional<Code> sliced = Slicer(code, graph, finest, budget).run();
  return sliced ? std::move(*sliced) : slice(code, graph, budget, Liveness::Coarse);
}

}  // namespace plateau::frontend
