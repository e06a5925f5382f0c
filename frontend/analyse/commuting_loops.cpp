#include "frontend/analyse/commuting_loops.h"

#include <algorithm>
#include <map>
#include <utility>

#include "frontend/analyse/implications.h"

namespace plateau::frontend {
namespace {

// `foreach` begins with SizeOf, Less, JumpUnless and an Element that cannot fail.
constexpr Address kElementInLoop = 3;

bool is_self_contained(Op op) {
  return op <= Op::Call || op == Op::Fail;
}

// One turn may hand a value to the next only through a variable that gathers: the loop writes it in
// one commuting way, and reads it for nothing else.
class LoopBody {
 public:
  LoopBody(const Code& code, Address element)
      : code_(code),
        start_(element - kElementInLoop),
        first_(element + 1),
        end_(code.instructions[element - 1].target),
        index_(code.instructions[element].inputs[1]) {}

  std::optional<std::vector<Address>> check(const std::vector<bool>& has_effects) {
    for (Address address = first_; address < end_; ++address) {
      const Instruction& instruction = code_.instructions[address];
      if (!is_self_contained(instruction.op) || leaves(instruction)) return std::nullopt;
      if (instruction.op == Op::Call && has_effects[instruction.detail]) return std::nullopt;
      calls_ = calls_ || instruction.op == Op::Call;
      const Operand written = instruction.result;
      if (written != index_ && is_live(start_, written) && !gathers(address)) return std::nullopt;
    }
    return reads_what_gathers() ? std::nullopt : std::optional(std::move(insertions_));
  }

 private:
  using Key = std::pair<Space, std::uint32_t>;

  struct Gathering {
    Op op = Op::Nop;  // Add, Insert, or Move of the constant.
    Value constant;
    std::size_t reads = 0;  // That its counting has made.
  };

  bool leaves(const Instruction& instruction) const {
    return (instruction.op == Op::Jump || branches(instruction.op)) && instruction.target >= end_;
  }

  bool is_live(Address address, Operand operand) const {
    const Facts& facts = code_.facts[address];
    if (operand.space == Space::Local) return facts.live_locals.contains(operand.index);
    return operand.space == Space::Variable && facts.live_variables.contains(operand.index);
  }

  // `x = x + 1`, which is an Add and then this Move.
  bool counts(Address move) const {
    const Instruction& copy = code_.instructions[move];
    const Instruction& sum = code_.instructions[move - 1];
    return (sum.op == Op::Add || sum.op == Op::Subtract) && sum.result == copy.inputs[0] &&
           !is_live(move + 1, sum.result) && sum.inputs[0] == copy.result &&
           sum.inputs[1].space == Space::Constant &&
           code_.constants[sum.inputs[1].index].kind() == ValueKind::Int;
  }

  bool gathers(Address address) {
    const Instruction& write = code_.instructions[address];
    Gathering way{write.op};
    if (write.op == Op::Move && write.inputs[0].space == Space::Constant) {
      way.constant = code_.constants[write.inputs[0].index];
    } else if (write.op == Op::Move && counts(address)) {
      way.op = Op::Add;
    } else if (write.op == Op::Insert && code_.types[write.type].kind == TypeKind::Set) {
      insertions_.push_back(address);
    } else {
      return false;
    }
    Gathering& known =
        gathered_.try_emplace({write.result.space, write.result.index}, way).first->second;
    known.reads += way.op == Op::Add ? 1 : 0;
    return known.op == way.op && identical(known.constant, way.constant);
  }

  bool reads_what_gathers() {
    for (Address address = first_; address < end_; ++address) {
      for (const Operand input : code_.instructions[address].inputs) {
        const auto found = gathered_.find({input.space, input.index});
        if (found != gathered_.end() && found->second.reads-- == 0) return true;
      }
    }
    return calls_ && std::any_of(gathered_.begin(), gathered_.end(), [](const auto& one) {
             return one.first.first == Space::Variable;
           });
  }

  const Code& code_;
  Address start_;
  Address first_;
  Address end_;
  Operand index_;
  bool calls_ = false;
  std::map<Key, Gathering> gathered_;
  std::vector<Address> insertions_;
};

}  // namespace

CommutingLoops::CommutingLoops(const Code& code) : code_(code) {
  Implications effects;
  for (const Instruction& one : code.instructions) {
    if (one.op == Op::Call) effects.imply(one.detail, one.function);
    if (one.result.space == Space::Variable ||
        (!is_self_contained(one.op) && one.op != Op::Return)) {
      effects.establish(one.function);
    }
  }
  for (std::size_t function = 0; function < code.functions.size(); ++function) {
    has_effects_.push_back(effects.holds(function));
  }
}

std::optional<std::vector<Address>> CommutingLoops::filled_by(Address element) const {
  if (code_.instructions[element].can_fail) return std::nullopt;
  return LoopBody(code_, element).check(has_effects_);
}

}  // namespace plateau::frontend
