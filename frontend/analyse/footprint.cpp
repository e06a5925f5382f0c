#include "frontend/analyse/footprint.h"

#include <map>
#include <set>
#include <tuple>
#include <utility>

namespace plateau::frontend {
namespace {

// Follows both ways of every branch, and keeps track of the locals that only the payload decides.
class FootprintFinder {
 public:
  FootprintFinder(const Code& code, std::uint32_t driver)
      : code_(code), machine_(code.machines[code.functions[driver].machine]) {}

  // What a local holds. A copy of a variable, or of its keys, is not read until it is used.
  struct Term {
    enum class Kind : std::uint8_t { Unknown, Known, Variable, KeysOfVariable };

    bool operator==(const Term&) const = default;

    Kind kind = Kind::Unknown;
    std::uint32_t index = 0;  // Into values_, or of the variable.
  };
  using Kind = Term::Kind;

  // One term for each way of making a value: two that are equal by chance may bear different marks.
  Term known(Op op, std::vector<std::uint32_t> parts, Value value) {
    const auto next = static_cast<std::uint32_t>(values_.size());
    const auto [found, is_new] = made_.try_emplace({op, std::move(parts)}, next);
    if (is_new) values_.push_back(std::move(value));
    return {Kind::Known, found->second};
  }

  Term call(std::uint32_t function, std::vector<Term> arguments, int depth) {
    const FunctionCode& callee = code_.functions[function];
    arguments.resize(callee.local_count);
    Activation activation{.before = {{callee.entry, std::move(arguments)}}, .todo = {callee.entry}};
    has_given_up = has_given_up || depth > kMostDepth;
    while (!activation.todo.empty() && !has_given_up) {
      const Address address = activation.todo.extract(activation.todo.begin()).value();
      follow(address, activation, depth);
      work += 1 + callee.local_count / 8;
      has_given_up = has_given_up || work > kMostWork;
    }
    return activation.result.value_or(Term{});
  }

  std::vector<Touch> touches;
  bool has_given_up = false;
  std::uint64_t work = 0;

 private:
  static constexpr int kMostDepth = 8;
  static constexpr std::uint64_t kMostWork = 4000;
  static constexpr std::uint64_t kHeaviestKey = 1000;

  struct Activation {
    std::map<Address, std::vector<Term>> before;
    std::set<Address> todo;
    std::optional<Term> result;
  };

  void follow(Address address, Activation& activation, int depth) {
    const Instruction& instruction = code_.instructions[address];
    const bool jumps = instruction.op == Op::Jump || branches(instruction.op);
    has_given_up = has_given_up || (jumps && instruction.target <= address);
    std::vector<Term> locals = activation.before.at(address);
    if (instruction.op == Op::Nop) return flow(address + 1, locals, activation);
    if (instruction.op == Op::Jump) return flow(instruction.target, locals, activation);
    std::vector<Term> inputs;
    inputs.reserve(instruction.inputs.size());
    for (const Operand input : instruction.inputs) inputs.push_back(read(input, locals));
    address_ = address;
    const Op op = instruction.op;
    if (op == Op::Return) {
      const Term value = inputs.empty() ? Term{} : inputs[0];
      join(activation.result ? *activation.result : activation.result.emplace(value), value);
      return;
    }
    if (op == Op::Call) {
      write(instruction.result, call(instruction.detail, std::move(inputs), depth + 1), locals);
    } else if (computes(op)) {
      write(instruction.result, compute(instruction, inputs), locals);
    } else if (updates(op)) {
      update(instruction, inputs, locals);
    } else if (branches(op) || op == Op::Print || op == Op::Fail) {
      for (const Term input : inputs) use(input);
    } else {
      has_given_up = true;
    }
    if (op == Op::Fail || has_given_up) return;
    if (branches(op)) flow(instruction.target, locals, activation);
    flow(address + 1, locals, activation);
  }

  Term compute(const Instruction& instruction, const std::vector<Term>& inputs) {
    const Op op = instruction.op;
    if (op == Op::Move) return inputs[0];
    if (op == Op::Keys && is_map(inputs[0])) return {Kind::KeysOfVariable, inputs[0].index};
    if (op == Op::Element && is_map(inputs[0])) {
      touch(inputs[0].index, inputs[1], false);
      return {};
    }
    if (op == Op::Contains && (has_entries(inputs[1]) || inputs[1].kind == Kind::KeysOfVariable)) {
      touch(inputs[1].index, inputs[0], false);
      return {};
    }
    std::vector<std::uint32_t> parts{instruction.detail};
    std::vector<Value> values;
    for (const Term input : inputs) {
      use(input);
      if (input.kind != Kind::Known) continue;
      parts.push_back(input.index);
      values.push_back(values_[input.index]);
    }
    if (values.size() != inputs.size() || instruction.can_fail) return {};
    if (op == Op::Field && values[0].kind() == ValueKind::Tuple &&
        instruction.detail < values[0].items().size())
      return known(op, std::move(parts), values[0].items()[instruction.detail]);
    if (op != Op::Tuple) return {};
    Value tuple = Value::compound(ValueKind::Tuple, std::move(values), instruction.detail);
    return tuple.weight() > kHeaviestKey ? Term{} : known(op, std::move(parts), std::move(tuple));
  }

  // An insertion whose order is kept changes more than its entry.
  void update(const Instruction& instruction, const std::vector<Term>& inputs,
              std::vector<Term>& locals) {
    for (const Term input : inputs) use(input);
    const Term whole = read(instruction.result, locals);
    const bool is_at_top = instruction.detail == 0;
    const bool is_by_key = is_map(whole) || (is_at_top && instruction.op != Op::Assign);
    if (instruction.result.space == Space::Variable && has_entries(whole) && is_by_key &&
        !(is_at_top && instruction.keeps_order))
      return touch(whole.index, inputs[0], true);
    use(whole);
    write(instruction.result, {}, locals);
  }

  bool is_variable_of(Term term, TypeKind kind) const {
    return term.kind == Kind::Variable &&
           code_.types[machine_.variables[term.index].type].kind == kind;
  }
  bool is_map(Term term) const { return is_variable_of(term, TypeKind::Map); }
  bool has_entries(Term term) const { return is_map(term) || is_variable_of(term, TypeKind::Set); }

  Term read(Operand operand, const std::vector<Term>& locals) {
    if (operand.space == Space::Local) return locals[operand.index];
    if (operand.space == Space::Variable) return {Kind::Variable, operand.index};
    if (operand.space == Space::None) return {};
    return known(Op::Move, {operand.index}, code_.constants[operand.index]);
  }

  void write(Operand operand, Term term, std::vector<Term>& locals) {
    if (operand.space == Space::Local) locals[operand.index] = term;
    if (operand.space != Space::Variable) return;
    use(term);
    touch(operand.index, {}, true);
  }

  void use(Term term) {
    if (term.kind == Kind::Variable || term.kind == Kind::KeysOfVariable)
      touch(term.index, {}, false);
  }

  void touch(std::uint32_t variable, Term key, bool writes) {
    use(key);
    const bool is_known = key.kind == Kind::Known;
    if (!touched_.emplace(variable, is_known ? key.index : UINT32_MAX, writes).second) return;
    touches.push_back(
        {variable, is_known ? std::optional(values_[key.index]) : std::nullopt, writes, address_});
  }

  // True if `own` has changed.
  bool join(Term& own, Term other) {
    if (own == other) return false;
    use(own);
    use(other);
    return std::exchange(own, {}).kind != Kind::Unknown;
  }

  void flow(Address to, const std::vector<Term>& locals, Activation& activation) {
    const auto [found, is_new] = activation.before.try_emplace(to, locals);
    bool has_changed = is_new;
    code_.facts[to].live_locals.for_each(locals.size(), [&](std::size_t local) {
      has_changed |= join(found->second[local], locals[local]);
    });
    if (has_changed) activation.todo.insert(to);
  }

  const Code& code_;
  const MachineCode& machine_;
  Address address_ = 0;
  std::vector<Value> values_;
  std::map<std::pair<Op, std::vector<std::uint32_t>>, std::uint32_t> made_;
  std::set<std::tuple<std::uint32_t, std::uint32_t, bool>> touched_;
};

}  // namespace

std::optional<std::vector<Touch>> find_footprint(const Code& code, std::uint32_t driver,
                                                 const Value& payload, std::uint64_t& work) {
  FootprintFinder finder(code, driver);
  finder.call(driver, {finder.known(Op::Receive, {}, payload)}, 0);
  work += finder.work;
  if (finder.has_given_up) return std::nullopt;
  return std::move(finder.touches);
}

}  // namespace plateau::frontend
