#include "frontend/interpret/borrowing.h"

#include <algorithm>
#include <optional>

namespace plateau::frontend {
namespace {

constexpr Address kLongestLoan = 24;

struct Loan {
  Operand borrower;
  Operand owner;
  Address last_use = 0;
};

// No copy of an operand itself outlives the instruction.
bool only_looks(Op op) {
  return op == Op::Field || op == Op::Element || op == Op::Contains || op == Op::SizeOf ||
         op == Op::Keys || op == Op::Values || op == Op::Equal || op == Op::NotEqual;
}

std::vector<bool> find_joins(const Code& code) {
  std::vector<bool> joins(code.instructions.size() + 1);
  joins.back() = true;
  for (const Instruction& instruction : code.instructions) {
    if (instruction.op == Op::Jump || branches(instruction.op)) joins[instruction.target] = true;
  }
  for (const std::vector<ReceiveTarget>& cases : code.receives) {
    for (const ReceiveTarget& one : cases) joins[one.target] = true;
  }
  return joins;
}

// Nothing if the result of the instruction has to be a counted copy.
std::optional<Address> last_use_of_loan(const Code& code, const std::vector<bool>& joins,
                                        Address start, Operand owner) {
  const Instruction& lender = code.instructions[start];
  const Operand borrower = lender.result;
  if (borrower.space != Space::Local || borrower == owner ||
      borrower.index < code.functions[lender.function].named_locals.size()) {
    return std::nullopt;
  }
  bool has_lost_owner = false;
  for (Address address = start + 1; address < start + kLongestLoan; ++address) {
    if (address == code.instructions.size()) break;
    if (!code.facts[address].live_locals.contains(borrower.index)) return address - 1;
    const Instruction& next = code.instructions[address];
    if (has_lost_owner || joins[address] || (!computes(next.op) && next.op != Op::Nop)) break;
    if (!only_looks(next.op) && std::ranges::count(next.inputs, borrower) != 0) break;
    if (next.result == borrower) return address;
    has_lost_owner = next.result == owner;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Address> find_borrowers(const Code& code) {
  const std::vector<bool> joins = find_joins(code);
  std::vector<Address> borrowers;
  std::vector<Loan> loans;
  for (Address address = 0; address < code.instructions.size(); ++address) {
    const Instruction& instruction = code.instructions[address];
    if (instruction.op != Op::Field && instruction.op != Op::Element) continue;
    std::erase_if(loans, [&](const Loan& loan) { return loan.last_use < address; });
    const auto source = std::ranges::find(loans, instruction.inputs[0], &Loan::borrower);
    const Operand owner = source != loans.end() ? source->owner : instruction.inputs[0];
    if (const std::optional<Address> last_use = last_use_of_loan(code, joins, address, owner)) {
      loans.push_back({instruction.result, owner, *last_use});
      borrowers.push_back(address);
    }
  }
  return borrowers;
}

}  // namespace plateau::frontend
