#include "frontend/analyse/slice.h"

#include <algorithm>

#include "frontend/analyse/live_variables.h"

namespace plateau::frontend {
namespace {

constexpr std::size_t kPayloadInput = 1;  // Of Send, Show, Announce and Raise.

class Slicer {
 public:
  Slicer(const Code& full, const FlowGraph& graph)
      : full_(full),
        sliced_(full),
        live_(sliced_, graph),
        payload_is_read_(2 * full.events.size()),
        result_is_read_(full.functions.size()) {}

  Code run() {
    for (Instruction& instruction : sliced_.instructions) {
      instruction.op = Op::Nop;
      instruction.result = {};
      std::fill(instruction.inputs.begin(), instruction.inputs.end(), Operand{});
    }
    do {
      changed_ = false;
      if (live_.solve([this](Address address) { restore(address); })) changed_ = true;
      find_read_payloads();
    } while (changed_);
    skip_idle_branches();
    return std::move(sliced_);
  }

 private:
  template <typename T, typename U>
  void set(T&& field, const U& value) {
    if (field == value) return;
    field = value;
    changed_ = true;
  }

  void restore(Address address) {
    const Instruction& original = full_.instructions[address];
    Instruction& kept = sliced_.instructions[address];
    const bool result_is_live = live_.is_live_after(address, original.result);
    if (kept.op == Op::Nop && !result_is_live && !matters_in_itself(address)) return;
    set(kept.op, original.op);
    if (result_is_live || updates(original.op)) set(kept.result, original.result);
    if (result_is_live && original.op == Op::Call) set(result_is_read_[original.detail], true);
    for (std::size_t i = 0; i < original.inputs.size(); ++i) {
      if (reads_input(original, i)) set(kept.inputs[i], original.inputs[i]);
    }
  }

  bool matters_in_itself(Address address) const {
    const Instruction& instruction = full_.instructions[address];
    if (computes(instruction.op) || updates(instruction.op)) return instruction.can_fail;
    if (branches(instruction.op)) return instruction.detail == 0 || guards_something(address);
    return instruction.op != Op::Print;
  }

  // A branch is idle if both ways reach their meeting point with nothing done, and without a loop.
  bool guards_something(Address branch) const {
    const Address meeting = full_.instructions[branch].detail;
    for (Address address = branch + 1; address < meeting; ++address) {
      const Instruction& inner = sliced_.instructions[address];
      const bool skips_ahead =
          inner.op == Op::Jump && inner.target > address && inner.target <= meeting;
      if (inner.op != Op::Nop && !skips_ahead) return true;
    }
    return false;
  }

  bool reads_argument(std::uint32_t function, std::size_t argument) const {
    return live_.is_live_before(full_.functions[function].entry,
                                {Space::Local, static_cast<std::uint32_t>(argument)});
  }

  bool reads_input(const Instruction& instruction, std::size_t input) const {
    switch (instruction.op) {
      case Op::Call:
        return reads_argument(instruction.detail, input);
      case Op::Return:
        return result_is_read_[instruction.function];
      case Op::Fail:
        return instruction.inputs[input].space == Space::Constant;
      case Op::Enter:
      case Op::Push: {
        const MachineCode& machine = full_.machines[full_.functions[instruction.function].machine];
        return reads_argument(machine.states[instruction.detail].entry, 0);
      }
      case Op::Create: {
        const MachineCode& created = full_.machines[instruction.detail];
        return reads_argument(created.states[created.start].entry, 0);
      }
      case Op::Send:
      case Op::Show:
      case Op::Announce:
      case Op::Raise: {
        const std::optional<EventIndex> event = full_.constant_event(instruction.inputs[0]);
        const bool is_for_specs =
            instruction.op == Op::Show || instruction.op == Op::Announce ||
            full_.machines[full_.functions[instruction.function].machine].is_monitor;
        return input != kPayloadInput || !event || payload_is_read_[reader(*event, is_for_specs)];
      }
      default:
        return true;
    }
  }

  // Specs and machines get a payload apart, so each gets only what it reads.
  static std::size_t reader(EventIndex event, bool is_spec) {
    return 2 * std::size_t{event} + (is_spec ? 1 : 0);
  }

  void find_read_payloads() {
    for (const MachineCode& machine : full_.machines) {
      for (const StateCode& state : machine.states) {
        for (const HandlerCode& handler : state.handlers) {
          if (handler.has_driver() && reads_argument(handler.driver, 0)) {
            set(payload_is_read_[reader(handler.event, machine.is_monitor)], true);
          }
        }
      }
    }
    for (const Instruction& instruction : full_.instructions) {
      if (instruction.op != Op::Receive) continue;
      for (const ReceiveTarget& one : full_.receives[instruction.detail]) {
        if (live_.is_live_before(one.target, instruction.result)) {
          set(payload_is_read_[reader(one.event, false)], true);
        }
      }
    }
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
  std::vector<bool> payload_is_read_;
  std::vector<bool> result_is_read_;
  bool changed_ = false;
};

}  // namespace

Code slice(const Code& code, const FlowGraph& graph) {
  return Slicer(code, graph).run();
}

}  // namespace plateau::frontend
