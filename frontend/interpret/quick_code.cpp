#include "frontend/interpret/quick_code.h"

#include <algorithm>
#include <atomic>
#include <tuple>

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
QuickCode::QuickCode(const Code& code, const Identities& identities)
    : code_(code),
      regions_(find_regions(code)),
      first_serial_(take_region_serials(regions_.worth_caching.size())),
      ops_(code.instructions.size() + regions_.worth_caching.size()),
      starts_(code.instructions.size()),
      pool_(identities) {
  std::vector<Region>& regions = regions_.worth_caching;
  std::ranges::sort(regions, [](const Region& left, const Region& right) {
    return std::tie(left.start, left.is_loop) > std::tie(right.start, right.is_loop);
  });
  std::uint32_t opened = 0;
  for (auto address = static_cast<Address>(starts_.size()); address-- > 0;) {
    translate(code.instructions[address], address);
    const QuickOp& made = ops_[address];
    starts_[address] = made.kind == QuickKind::Pass ? made.next : QuickOp::Edge{&made};
    while (opened < regions.size() && regions[opened].start == address) open_region(opened++);
  }
  for (QuickOp& call : ops_) {
    if (call.kind != QuickKind::Call) continue;
    call.other = starts_[code.functions[code.instructions[call.address].detail].entry];
  }
}

void QuickCode::open_region(std::uint32_t number) {
  const Address address = region(number).start;
  QuickOp& gate = ops_[starts_.size() + number];
  gate = {.kind = QuickKind::Region,
          .address = address,
          .second = {.index = number},
          .next = starts_[address]};
  starts_[address] = {&gate};
}

QuickOp::Edge QuickCode::edge_to(Address address) const {
  if (address == starts_.size()) return {};  // Past the last return, where nothing runs.
  return {starts_[address].to, starts_[address].work + 1};
}

QuickOp::Edge QuickCode::way_out(Address branch, bool truth) const {
  const Instruction& instruction = code_.instructions[branch];
  const bool jumps = truth == (instruction.op == Op::JumpIf);
  const QuickOp::Edge edge = edge_to(jumps ? instruction.target : branch + 1);
  if (edge.to->kind != QuickKind::Branch || edge.to->first != instruction.inputs[0]) return edge;
  const QuickOp::Edge& further = truth ? edge.to->next : edge.to->other;
  return {further.to, edge.work + further.work};
}

void QuickCode::translate(const Instruction& instruction, Address address) {
  QuickOp& made = ops_[address];
  made.address = address;
  const Op op = instruction.op;
  if (!regions_.is_quiet(instruction)) return;
  made.result = instruction.result;
  made.first = input_of(instruction, 0);
  made.second = input_of(instruction, 1);
  made.next = made.other = edge_to(address + 1);
  if (op == Op::Nop || op == Op::Print) {
    made.kind = QuickKind::Pass;
  } else if (op == Op::Jump) {
    made.kind = instruction.target > address ? QuickKind::Pass : QuickKind::Loop;
    made.next = instruction.target > address ? edge_to(instruction.target)
                                             : QuickOp::Edge{&ops_[instruction.target], 1};
  } else if (branches(op)) {
    const bool is_check = op == Op::JumpIf && instruction.target > address &&
                          code_.instructions[instruction.target - 1].op == Op::Fail;
    made.kind = is_check ? QuickKind::Check : QuickKind::Branch;
    made.next = way_out(address, true);
    made.other = way_out(address, false);
  } else if (op == Op::Call) {
    made.kind = QuickKind::Call;
    made.next = starts_[address + 1];
  } else {
    made.kind = made.result.space == Space::None ? QuickKind::Evaluate : quick_kind_of(op);
    if (op == Op::Field) made.second.index = instruction.detail;
    const QuickOp::Edge then = made.next;
    if (made.kind >= QuickKind::Not && then.to->kind == QuickKind::Branch &&
        then.to->first == made.result) {
      made.next = {then.to->next.to, then.work + then.to->next.work};
      made.other = {then.to->other.to, then.work + then.to->other.work};
    }
  }
}

}  // namespace plateau::frontend
