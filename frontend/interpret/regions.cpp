#include "frontend/interpret/regions.h"

#include <algorithm>

namespace plateau::frontend {
namespace {

constexpr std::size_t kMostEnclosingLoops = 8;
constexpr std::uint64_t kWorthCaching = 32;  // Instructions.

struct Footprint {
  void touch(Operand operand, bool writes) {
    if (is_too_wide || (operand.space != Space::Local && operand.space != Space::Variable)) return;
    if (std::ranges::find(used, operand) == used.end()) used.push_back(operand);
    if (writes && std::ranges::find(written, operand) == written.end()) written.push_back(operand);
    is_too_wide = used.size() > kMostRegionSlots;
  }

  void add_call(const Footprint& callee) {
    is_too_wide = is_too_wide || callee.is_too_wide;
    size = std::min(size + callee.size, kWorthCaching);
    for (const Operand slot : callee.used) {
      if (slot.space == Space::Variable) touch(slot, false);
    }
    for (const Operand slot : callee.written) {
      if (slot.space == Space::Variable) touch(slot, true);
    }
  }

  std::vector<Operand> used;
  std::vector<Operand> written;
  std::uint64_t size = 0;
  bool is_too_wide = false;
};

class RegionFinder {
 public:
  explicit RegionFinder(const Code& code)
      : code_(code),
        end_(static_cast<Address>(code.instructions.size())),
        footprints_(code.functions.size()),
        visits_(end_) {
    found_.quiet_functions.resize(code.functions.size());
  }

  Regions find() && {
    find_quiet_functions();
    for (std::uint32_t function = 0; function < code_.functions.size(); ++function) {
      const Address entry = code_.functions[function].entry;
      consider({entry, end_},
               found_.quiet_functions[function] ? footprints_[function] : footprint(entry, end_));
    }
    find_loops();
    find_updates();
    return std::move(found_);
  }

 private:
  // Callees come first, so a function that can reach itself never has its turn.
  void find_quiet_functions() {
    std::vector<std::vector<std::uint32_t>> callers(code_.functions.size());
    std::vector<std::uint32_t> doubts(callers.size());
    std::vector<std::vector<Operand>> returned(callers.size());
    for (const Instruction& instruction : code_.instructions) {
      const Op op = instruction.op;
      if (op == Op::Return && !instruction.inputs.empty() &&
          instruction.inputs[0].space == Space::Variable) {
        returned[instruction.function].push_back(instruction.inputs[0]);
      }
      if (op == Op::Call) callers[instruction.detail].push_back(instruction.function);
      if (op != Op::Return && op != Op::Fail && !found_.is_quiet(instruction)) {
        ++doubts[instruction.function];
      }
    }
    std::vector<std::uint32_t> ready;
    for (std::uint32_t function = 0; function < callers.size(); ++function) {
      if (doubts[function] == 0) ready.push_back(function);
    }
    for (std::uint32_t height = 0; height < kMaxQuietCalls; ++height) {
      for (const std::uint32_t function : std::exchange(ready, {})) {
        footprints_[function] = footprint(code_.functions[function].entry, end_);
        // For its callers' regions, which go on past its returns.
        for (const Operand variable : returned[function])
          footprints_[function].touch(variable, false);
        found_.quiet_functions[function] = true;
        for (const std::uint32_t caller : callers[function]) {
          if (--doubts[caller] == 0) ready.push_back(caller);
        }
      }
    }
  }

  void find_loops() {
    std::vector<Address> ends(end_);
    for (Address address = 0; address < end_; ++address) {
      const Instruction& jump = code_.instructions[address];
      if (jump.op == Op::Jump && jump.target <= address) ends[jump.target] = address + 1;
    }
    std::vector<Address> enclosing;
    for (Address start = 0; start < end_; ++start) {
      if (ends[start] == 0) continue;
      while (!enclosing.empty() && enclosing.back() <= start) enclosing.pop_back();
      if (enclosing.size() > kMostEnclosingLoops) continue;
      enclosing.push_back(ends[start]);
      consider({start, ends[start]}, footprint(start, ends[start]));
    }
  }

  void find_updates() {
    for (Address address = 0; address < end_; ++address) {
      const Instruction& update = code_.instructions[address];
      if (!updates(update.op) || update.result.space != Space::Variable) continue;
      Footprint print;
      print.touch(update.result, true);
      for (const Operand input : update.inputs) print.touch(input, false);
      print.size = kWorthCaching;
      consider({address, address + 1, true}, print);
    }
  }

  // Most locals are temporaries, which are live neither at the start nor at an end.
  Footprint footprint(Address start, Address end) {
    SlotSet outer_locals = code_.facts[start].live_locals;
    Footprint found;
    for (const Address address : reach(start, end, outer_locals)) {
      const Instruction& instruction = code_.instructions[address];
      const Op op = instruction.op;
      if (op == Op::Jump && instruction.target <= address) found.size += kWorthCaching;
      if (op == Op::Jump || op == Op::Nop || op == Op::Print) continue;
      const auto touch = [&](Operand slot, bool writes) {
        if (slot.space != Space::Local || outer_locals.contains(slot.index))
          found.touch(slot, writes);
      };
      ++found.size;
      touch(instruction.result, true);
      for (const Operand input : instruction.inputs) touch(input, false);
      if (op == Op::Call) found.add_call(footprints_[instruction.detail]);
    }
    return found;
  }

  // The instructions of a region. Adds the locals that are live at any of its ends.
  std::vector<Address> reach(Address start, Address end, SlotSet& live_at_ends) {
    std::vector<Address> within;
    ++visit_;
    for (std::vector<Address> todo{start}; !todo.empty();) {
      const Address address = todo.back();
      todo.pop_back();
      if (std::exchange(visits_[address], visit_) == visit_) continue;
      const Instruction& instruction = code_.instructions[address];
      if (address < start || address >= end || !found_.is_quiet(instruction)) {
        live_at_ends.merge(code_.facts[address].live_locals);
        continue;
      }
      within.push_back(address);
      if (instruction.op == Op::Jump || branches(instruction.op))
        todo.push_back(instruction.target);
      if (instruction.op != Op::Jump) todo.push_back(address + 1);
    }
    return within;
  }

  void consider(Region region, const Footprint& print) {
    if (print.is_too_wide || print.size < kWorthCaching) return;
    for (const Operand slot : print.used) {
      if (is_live(code_.facts[region.start], slot)) region.inputs.push_back(masked(region, slot));
    }
    for (const Operand slot : print.written) region.written.push_back(masked(region, slot));
    found_.worth_caching.push_back(std::move(region));
  }

  Region::Slot masked(Region& region, Operand slot) const {
    const SlotMask bit = mask_of(code_, region.start, slot);
    region.mask |= bit;
    return {slot, bit};
  }

  const Code& code_;
  Address end_;
  Regions found_;
  std::vector<Footprint> footprints_;  // Of the quiet functions.
  std::vector<std::uint32_t> visits_;
  std::uint32_t visit_ = 0;
};

}  // namespace

bool Regions::is_quiet(const Instruction& instruction) const {
  const Op op = instruction.op;
  if (op == Op::Call) return quiet_functions[instruction.detail];
  return op == Op::Nop || computes(op) || updates(op) || op == Op::Print || op == Op::Jump ||
         branches(op);
}

SlotMask mask_of(const Code& code, Address address, Operand operand) {
  constexpr unsigned kLocalBits = 63 - kVariableBits;
  if (operand.space == Space::Variable) return SlotMask{1} << operand.index % kVariableBits;
  if (operand.space != Space::Local) return 0;
  const FunctionCode& function = code.functions[code.instructions[address].function];
  const bool is_named = operand.index < function.named_locals.size();
  return SlotMask{1} << (kVariableBits + (is_named ? operand.index % kLocalBits : kLocalBits));
}

Regions find_regions(const Code& code) {
  return RegionFinder(code).find();
}

}  // namespace plateau::frontend
