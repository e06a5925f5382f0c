#include "frontend/condense/sites.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

namespace plateau::frontend {
namespace {

constexpr std::int64_t kLeastWidth = 3;
// A value that is compared at once leaves no trace in the state, and costs only its own step.
constexpr std::int64_t kLeastWidthIfComparedAtOnce = 17;
constexpr Address kLongestOffset = 8;  // In instructions.

bool reads(const Instruction& instruction, Operand operand) {
  return std::ranges::find(instruction.inputs, operand) != instruction.inputs.end();
}

bool dies_at(const Code& code, Address address, Operand operand) {
  return operand.space == Space::Local &&
         !code.facts[address + 1].live_locals.contains(operand.index);
}

bool is_int_from(const Code& code, Operand operand, std::int64_t least) {
  if (operand.space != Space::Constant) return false;
  const Value& value = code.constants[operand.index];
  return value.kind() == ValueKind::Int && value.integer() >= least;
}

bool offsets(const Instruction& instruction, Operand drawn) {
  return (instruction.op == Op::Add || instruction.op == Op::Subtract) &&
         (instruction.inputs[0] == drawn) != (instruction.inputs[1] == drawn) &&
         (instruction.op == Op::Add || instruction.inputs[0] == drawn);
}

Address find_last_offset(const Code& code, Address choice) {
  Address last = choice;
  for (Address address = choice + 1; address <= last + kLongestOffset; ++address) {
    const Instruction& next = code.instructions[address];
    const Operand drawn = code.instructions[last].result;
    if (!computes(next.op) || next.can_fail || next.result.space != Space::Local) break;
    if (next.op == Op::Contains || next.op == Op::Keys) break;  // They may ask a history.
    if (!reads(next, drawn) && next.result != drawn) continue;
    if (!offsets(next, drawn) || !dies_at(code, address, drawn)) break;
    last = address;
  }
  return last;
}

bool seeks_fresh(const Code& code, Address choice) {
  if (choice < 2 || choice + 3 >= code.instructions.size()) return false;
  const Instruction& test = code.instructions[choice - 2];
  const Instruction& branch = code.instructions[choice - 1];
  const Instruction& draw = code.instructions[choice];
  const Instruction& sum = code.instructions[choice + 1];
  const Instruction& move = code.instructions[choice + 2];
  const Instruction& back = code.instructions[choice + 3];
  return test.op == Op::Contains && branch.op == Op::JumpUnless &&
         branch.inputs[0] == test.result && branch.target == choice + 4 &&
         is_int_from(code, draw.inputs[0], 2) && sum.op == Op::Add && reads(sum, draw.result) &&
         reads(sum, test.inputs[0]) && move.op == Op::Move && move.inputs[0] == sum.result &&
         move.result == test.inputs[0] && back.op == Op::Jump && back.target == choice - 2;
}

DrawSite draw_site(const Code& code, Address choice) {
  if (seeks_fresh(code, choice)) return {choice + 1, 2, true};
  const Address last = find_last_offset(code, choice);
  const Instruction& next = code.instructions[last + 1];
  const bool compares =
      next.op >= Op::Less && next.op <= Op::NotEqual && reads(next, code.instructions[last].result);
  return {last, compares ? kLeastWidthIfComparedAtOnce : kLeastWidth};
}

bool counts_up(const Code& code, const Instruction& sum) {
  // Only the index of `foreach` is added to in place.
  return sum.op == Op::Add && sum.result != sum.inputs[0] &&
         is_int_from(code, sum.inputs[0], 1) != is_int_from(code, sum.inputs[1], 1);
}

using LocalOf = std::pair<std::uint32_t, std::uint32_t>;  // A function, and its local.

// Those that a `while` keeps below a bound.
std::set<LocalOf> find_loop_indexes(const Code& code) {
  std::set<LocalOf> indexes;
  for (Address address = 1; address < code.instructions.size(); ++address) {
    const Instruction& test = code.instructions[address - 1];
    const Instruction& branch = code.instructions[address];
    if (branch.op == Op::JumpUnless && branch.detail == 0 &&
        (test.op == Op::Less || test.op == Op::LessEqual) && test.inputs[0].space == Space::Local) {
      indexes.emplace(test.function, test.inputs[0].index);
    }
  }
  return indexes;
}

class HistoryFinder {
 public:
  explicit HistoryFinder(const Code& code) : code_(code) {}

  void find(Sites& sites) {
    for (Address address = 0; address < code_.instructions.size(); ++address) classify(address);
    for (auto& [variable, uses] : variables_) {
      if (uses.is_used_otherwise || !uses.grows) continue;
      for (auto& [address, site] : uses.sites) {
        site.history = sites.history_count;
        sites.histories.emplace(address, site);
      }
      ++sites.history_count;
    }
  }

 private:
  struct Uses {
    std::vector<std::pair<Address, HistorySite>> sites;
    bool grows = false;
    bool is_used_otherwise = false;
  };

  std::optional<HistorySite> site_at(Address address) const {
    const Instruction& one = code_.instructions[address];
    if (one.op == Op::Contains) return HistorySite{0, one.inputs[1], one.inputs[0], true};
    if (one.op == Op::Keys) {
      // The Contains is in the same region, so a cached region has its key too.
      const Instruction& next = code_.instructions[address + 1];
      if (next.op != Op::Contains || next.inputs[1] != one.result) return std::nullopt;
      if (!dies_at(code_, address + 1, one.result)) return std::nullopt;
      return HistorySite{0, one.inputs[0], next.inputs[0], true};
    }
    if (one.op != Op::Element && !updates(one.op)) return std::nullopt;
    const TypeKind kind = code_.types[one.type].kind;
    if (one.op == Op::Element && kind == TypeKind::Map) {
      return HistorySite{0, one.inputs[0], one.inputs[1], true};
    }
    if (!updates(one.op) || (one.op == Op::Remove && one.detail == 0)) return std::nullopt;
    const bool only_adds = one.detail == 0 && (one.op == Op::Assign) == (kind == TypeKind::Map);
    return HistorySite{0, one.result, one.inputs[0], !only_adds};
  }

  Uses* uses_of(Address address, Operand operand) {
    if (operand.space != Space::Variable) return nullptr;
    const std::uint32_t machine = code_.functions[code_.instructions[address].function].machine;
    const TypeKind kind = code_.types[code_.machines[machine].variables[operand.index].type].kind;
    if (kind != TypeKind::Set && kind != TypeKind::Map) return nullptr;
    return &variables_[{machine, operand.index}];
  }

  void classify(Address address) {
    const Instruction& one = code_.instructions[address];
    if (one.op == Op::Move && one.inputs[0].space == Space::Constant) return;
    std::vector<Operand> others = one.inputs;
    others.push_back(one.result);
    const std::optional<HistorySite> site = site_at(address);
    if (Uses* uses = site ? uses_of(address, site->variable) : nullptr) {
      uses->sites.emplace_back(address, *site);
      uses->grows = uses->grows || (updates(one.op) && one.detail == 0);
      others.erase(std::ranges::find(others, site->variable));
    }
    for (const Operand other : others) {
      if (Uses* uses = uses_of(address, other)) uses->is_used_otherwise = true;
    }
  }

  const Code& code_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Uses> variables_;
};

}  // namespace

Sites find_sites(const Code& code) {
  Sites sites;
  const std::set<LocalOf> indexes = find_loop_indexes(code);
  const auto is_index = [&](const Instruction& sum) {
    return sum.inputs[0].space == Space::Local &&
           indexes.contains({sum.function, sum.inputs[0].index}) &&
           sum.inputs[0].index < code.functions[sum.function].named_locals.size();
  };
  Address in_draw_until = 0;
  for (Address address = 0; address < code.instructions.size(); ++address) {
    const Instruction& one = code.instructions[address];
    if (one.op == Op::Choose && !one.inputs.empty() && one.result.space == Space::Local) {
      in_draw_until = sites.draws.emplace(address, draw_site(code, address)).first->second.last + 1;
    } else if (address >= in_draw_until && counts_up(code, one) && !is_index(one)) {
      sites.counters.push_back(address);
    }
  }
  HistoryFinder(code).find(sites);
  return sites;
}

}  // namespace plateau::frontend
