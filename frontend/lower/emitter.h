// Writes the instructions of one function. Shared by the files that lower.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "frontend/bytecode/code.h"
#include "frontend/lower/constants.h"
#include "frontend/lower/order_uses.h"

namespace plateau::frontend {

// What all functions of one machine share while they are lowered.
struct MachineContext {
  const Program& program;
  const Test& test;
  Code& code;
  Constants& constants;
  OrderUses& order_uses;
  engine::Budget& budget;
  const std::map<InterfaceIndex, std::uint32_t>& bound_machines;  // Indexes into Code::machines.
  const Machine& machine;
  std::uint32_t index = 0;                  // Into Code::machines.
  std::optional<InterfaceIndex> interface;  // Nothing for a spec.
  std::map<FunctionIndex, std::uint32_t> functions;
  std::deque<FunctionIndex> pending;  // Called, but not lowered yet.
  std::map<const Function*, std::set<std::uint32_t>> named_locals;

  // The machine's copy of a function, as an index into Code::functions.
  std::uint32_t copy_of(FunctionIndex function);
};

// An operand with its static type.
struct Typed {
  Operand operand;
  TypeIndex type = kNullType;
  bool is_loose = false;  // It may be a Misfit.
};

class Emitter {
 public:
  Emitter(MachineContext& context, std::uint32_t function, std::uint32_t declared_locals);

  MachineContext& context() const { return context_; }
  Constants& constants() const { return context_.constants; }
  const Type& type(TypeIndex index) const { return context_.program.types[index]; }

  Address here() const { return static_cast<Address>(context_.code.instructions.size()); }
  Instruction& at(Address address) const { return context_.code.instructions[address]; }
  Address emit(Position position, Instruction instruction);
  // Emits with a new temporary as the result.
  Operand compute(Position position, Instruction instruction);
  void move(Position position, Operand to, Operand from);
  // Makes a jump that was emitted earlier lead here.
  void land(Address jump) const { at(jump).target = here(); }

  // Temporaries are a stack: release frees all that were taken after the mark.
  Operand temporary();
  std::uint32_t mark() const { return next_local_; }
  void release(std::uint32_t mark) { next_local_ = mark; }

  Typed payload_of(EventIndex event, Operand payload) const;
  // The value as one of the wanted type: cast if it might not fit, the default if it is absent.
  Operand fit(Position position, Typed value, TypeIndex wanted);
  // The same for a local that takes a payload. A tuple or collection that its function never
  // names may be null.
  Operand fit_local(Position position, Typed payload, const Function& function,
                    std::uint32_t local);
  // The same for the parameter of a handler; nothing if it has none.
  Operand fit_parameter(Position position, Typed payload, std::optional<FunctionIndex> handler);

  // P's sets and maps throw on null. The check stands apart, so that an unread collection can go.
  void refuse_null_key(Position position, const Expr& key, Operand value, TypeIndex collection);

 private:
  MachineContext& context_;
  std::uint32_t function_;
  std::uint32_t next_local_;
};

}  // namespace plateau::frontend
