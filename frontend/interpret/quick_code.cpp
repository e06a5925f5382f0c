#include "frontend/interpret/quick_code.h"

#include <algorithm>
#include <atomic>
#include <tuple>

#include "frontend/interpret/borrowing.h"
#include "frontend/interpret/limits.h"

namespace plateau::frontend {
namespace {

std::uint64_t take_region_serials(std::size_t count) {
  static std::atomic<std::uint64_t> taken = 0;
  return taken.fetch_add(count);
}

Operand input_of(const Instruction& instruction, std::size_t i) {
  const bool is_given = i < instruction.inputs.size() && instruction.inputs[i].space != Space::None;
  return is_given ? instruction.inputs[i] : Operand{};
}

QuickKind quick_kind_of(Op op) {
  switch (op) {
    case Op::Move:
      return QuickKind::Move;
    case Op::Self:
      return QuickKind::Self;
    case Op::Tuple:
      return QuickKind::Tuple;
    case Op::Field:
      return QuickKind::Field;
    case Op::Element:
      return QuickKind::Element;
    case Op::SizeOf:
      return QuickKind::SizeOf;
    case Op::Add:
      return QuickKind::Add;
    case Op::Subtract:
      return QuickKind::Subtract;
    case Op::Multiply:
      return QuickKind::Multiply;
    case Op::Not:
      return QuickKind::Not;
    case Op::Contains:
      return QuickKind::Contains;
    case Op::Less:
      return QuickKind::Less;
    case Op::LessEqual:
      return QuickKind::LessEqual;
    case Op::Equal:
      return QuickKind::Equal;
    case Op::NotEqual:
      return QuickKind::NotEqual;
    default:
      return QuickKind::Evaluate;
  }
}

}  // namespace

// Backwards, so that every edge but a loop's and a call's leads to what is finished. A loop
// always goes back by a Jump.
QuickCode::QuickCode(const Code& code, const Identities& identities, const ValueRules* rules,
                     ResidentValues::Allowance allowance)
    : code_(code),
      rules_(rules),
      first_mark_(rules != nullptr ? rules->first_mark() : UINT32_MAX),
      regions_(find_regions(code)),
      first_serial_(take_region_serials(regions_.worth_caching.size())),
      ops_(code.instructions.size() + regions_.worth_caching.size()),
      starts_(code.instructions.size()),
      pool_(identities, std::move(allowance)) {
  std::vector<Region>& regions = regions_.worth_caching;
  std::ranges::sort(regions, [](const Region& left, const Region& right) {
    return std::tie(left.start, right.end) > std::tie(right.start, left.end);
  });
  std::uint32_t opened = 0;
  for (auto address = static_cast<Address>(starts_.size()); address-- > 0;) {
    translate(code.instructions[address], address);
    const QuickOp& made = ops_[address];
    starts_[address] = made.kind == QuickKind::Pass ? made.next : QuickOp::Edge{address};
    while (opened < regions.size() && regions[opened].start == address) open_region(opened++);
  }
  for (const Address address : find_borrowers(code)) {
    QuickKind& kind = ops_[address].kind;
    if (kind == QuickKind::Field) kind = QuickKind::BorrowField;
    if (kind == QuickKind::Element) kind = QuickKind::BorrowElement;
  }
  for (QuickOp& call : ops_) {
    if (call.kind != QuickKind::Call && call.kind != QuickKind::LoudCall) continue;
    call.other = starts_[code.functions[code.instructions[call.address].detail].entry];
  }
}

void QuickCode::open_region(std::uint32_t number) {
  const Address address = region(number).start;
  QuickOp& gate = ops_[starts_.size() + number];
  gate = {.kind = region(number).is_update ? QuickKind::Update : QuickKind::Region,
          .address = address,
          .first = region(number).is_update ? code_.instructions[address].result : Operand{},
          .second = {.index = number},
          .next = starts_[address]};
  starts_[address] = {index_of(gate)};
}

QuickOp::Edge QuickCode::edge_to(Address address) const {
  if (address == starts_.size()) return {};  // Past the last return, where nothing runs.
  return {starts_[address].to, starts_[address].work + 1};
}

QuickOp::Edge QuickCode::way_out(Address branch, bool truth) const {
  const Instruction& instruction = code_.instructions[branch];
  const bool jumps = truth == (instruction.op == Op::JumpIf);
  const QuickOp::Edge edge = edge_to(jumps ? instruction.target : branch + 1);
  const QuickOp& reached = ops_[edge.to];
  if (reached.kind != QuickKind::Branch || reached.first != instruction.inputs[0]) return edge;
  const QuickOp::Edge& further = truth ? reached.next : reached.other;
  return {further.to, edge.work + further.work};
}

// P has no constants, so programs have functions that return one.
void QuickCode::translate_call(const Instruction& call, QuickOp& made) const {
  const Instruction& first = code_.instructions[code_.functions[call.detail].entry];
  made.kind = regions_.is_quiet(call) ? QuickKind::Call : QuickKind::LoudCall;
  made.detail = code_.functions[call.detail].local_count;
  made.next = starts_[made.address + 1];
  if (made.kind != QuickKind::Call || first.op != Op::Return ||
      input_of(first, 0).space != Space::Constant || call.result.space == Space::None) {
    return;
  }
  made.kind = QuickKind::Move;
  made.first = first.inputs[0];
  made.next.work += std::uint32_t{2 * kTransferWork};
}

void QuickCode::fold_tuple(const Instruction& tuple, QuickOp& made) {
  const auto is_scalar_constant = [&](Operand input) {
    return input.space == Space::Constant &&
           code_.constants[input.index].kind() < ValueKind::String;
  };
  if (!std::ranges::all_of(tuple.inputs, is_scalar_constant)) return;
  const Value folded =
      Value::generate(ValueKind::Tuple, tuple.detail, tuple.inputs.size(),
                      [&](std::size_t i) { return code_.constants[tuple.inputs[i].index]; });
  if (folded.weight() > kMaxValueWeight) return;
  made.kind = QuickKind::Pooled;
  made.detail = pool_.intern(folded);
}

void QuickCode::translate(const Instruction& instruction, Address address) {
  QuickOp& made = ops_[address];
  made.address = address;
  const Op op = instruction.op;
  if (!regions_.is_quiet(instruction) && op != Op::Call && op != Op::Return) return;
  made.touched = mask_of(code_, address, instruction.result);
  for (const Operand input : instruction.inputs) made.touched |= mask_of(code_, address, input);
  made.argument_count =
      static_cast<std::uint8_t>(std::min<std::size_t>(instruction.inputs.size(), 3));
  made.detail = instruction.detail;
  made.result = instruction.result;
  made.first = input_of(instruction, 0);
  made.second = input_of(instruction, 1);
  made.next = made.other = edge_to(address + 1);
  if (op == Op::Return) {
    made.kind = QuickKind::Return;
  } else if (op == Op::Nop || op == Op::Print) {
    made.kind = QuickKind::Pass;
  } else if (op == Op::Jump) {
    made.kind = instruction.target > address ? QuickKind::Pass : QuickKind::Loop;
    made.next = instruction.target > address ? edge_to(instruction.target)
                                             : QuickOp::Edge{instruction.target, 1};
  } else if (branches(op)) {
    const bool is_check = op == Op::JumpIf && instruction.target > address &&
                          code_.instructions[instruction.target - 1].op == Op::Fail;
    made.kind = is_check ? QuickKind::Check : QuickKind::Branch;
    made.next = way_out(address, true);
    made.other = way_out(address, false);
  } else if (op == Op::Call) {
    translate_call(instruction, made);
  } else {
    const bool is_special =
        made.result.space == Space::None || (rules_ != nullptr && rules_->watches(address));
    made.kind = is_special ? QuickKind::Evaluate : quick_kind_of(op);
    if (op == Op::Field) made.second.index = instruction.detail;
    if (op == Op::Self) made.detail = code_.machine_at(address).receives;
    if (made.kind == QuickKind::Tuple) fold_tuple(instruction, made);
    const QuickOp::Edge then = made.next;
    const QuickOp& branch = ops_[then.to];
    if (made.kind >= QuickKind::Not && branch.kind == QuickKind::Branch &&
        branch.first == made.result) {
      made.next = {branch.next.to, then.work + branch.next.work};
      made.other = {branch.other.to, then.work + branch.other.work};
    }
  }
}

}  // namespace plateau::frontend
