#include "frontend/lower/lower_statements.h"

#include <algorithm>
#include <span>

#include "frontend/lower/lower_expressions.h"
#include "frontend/lower/lower_updates.h"

namespace plateau::frontend {
namespace {

class StatementLowering {
 public:
  StatementLowering(MachineContext& context, FunctionIndex function)
      : context_(context),
        function_(context.program.functions[function]),
        out_(context, context.copy_of(function),
             static_cast<std::uint32_t>(function_.locals.size())) {}

  void lower_body() {
    if (function_.is_foreign) {
      fail(function_.position, ErrorKind::Limit,
           "foreign function " + function_.name + " is called");
      return;
    }
    for (std::uint32_t local = function_.parameter_count; local < function_.locals.size();
         ++local) {
      reset(local);
    }
    lower(function_.body);
    if (function_.result == kNullType) {
      out_.emit(function_.position, {.op = Op::Return});
    } else {
      fail(function_.position, ErrorKind::Runtime, function_.name + " ends without a value");
    }
  }

 private:
  struct Loop {
    Address start = 0;
    std::vector<Address> exits;
  };

  void lower(const Stmt& stmt) {
    const std::uint32_t mark = out_.mark();
    dispatch(stmt);
    out_.release(mark);
  }

  void dispatch(const Stmt& stmt) {
    switch (stmt.kind) {
      case StmtKind::Block:
        for (const Stmt& inner : stmt.body) lower(inner);
        return;
      case StmtKind::Evaluate:
        value(stmt.operands[0]);
        out_.at(out_.here() - 1).result = {};
        return;
      case StmtKind::Assign:
        return lower_assignment(out_, stmt);
      case StmtKind::Insert:
      case StmtKind::Add:
        return lower_insertion(out_, stmt);
      case StmtKind::Remove:
        return lower_removal(out_, stmt);
      case StmtKind::Assert:
      case StmtKind::Assume:
        return lower_check(stmt);
      case StmtKind::Print:
        return emit(stmt, {.op = Op::Print, .inputs = lower_pieces(out_, stmt.operands[0])});
      case StmtKind::If:
        return lower_if(stmt);
      case StmtKind::While:
        return lower_while(stmt);
      case StmtKind::Foreach:
        return lower_foreach(stmt);
      case StmtKind::Break:
        return loops_.back().exits.push_back(out_.emit(stmt.position, {.op = Op::Jump}));
      case StmtKind::Continue:
        return emit(stmt, {.op = Op::Jump, .target = loops_.back().start});
      case StmtKind::Return:
        return emit(stmt, {.op = Op::Return, .inputs = lower_arguments(out_, stmt.operands)});
      case StmtKind::Send:
        return lower_message(stmt, Op::Send);
      case StmtKind::Announce:
        return lower_message(stmt, Op::Announce);
      case StmtKind::Raise:
        return lower_message(stmt, Op::Raise);
      case StmtKind::Goto:
        return lower_goto(stmt);
      case StmtKind::Pop:
        emit(stmt, {.op = Op::Exit});
        return emit(stmt, {.op = Op::Pop});
      case StmtKind::Receive:
        return lower_receive(stmt);
    }
  }

  Operand value(const Expr& expr) { return lower_expression(out_, expr); }
  void emit(const Stmt& stmt, Instruction instruction) {
    out_.emit(stmt.position, std::move(instruction));
  }

  void fail(Position position, ErrorKind kind, const std::string& message) {
    out_.emit(position, {.op = Op::Fail,
                         .inputs = {out_.constants().text(message)},
                         .detail = static_cast<std::uint32_t>(kind)});
  }

  void reset(std::uint32_t local) {
    const Variable& declared = function_.locals[local];
    out_.move(declared.position, {Space::Local, local},
              out_.constants().add(out_.constants().default_value(declared.type)));
  }

  void lower_check(const Stmt& stmt) {
    const Address holds =
        out_.emit(stmt.position, {.op = Op::JumpIf, .inputs = {value(stmt.operands[0])}});
    if (stmt.kind == StmtKind::Assume) {
      context_.code.has_assumptions = true;
      context_.code.machines[context_.index].assumes = true;
      emit(stmt, {.op = Op::Stick});
    } else {
      emit(stmt, {.op = Op::Fail,
                  .inputs = lower_arguments(out_, std::span(stmt.operands).subspan(1)),
                  .detail = static_cast<std::uint32_t>(ErrorKind::Assertion)});
    }
    out_.land(holds);
  }

  Address jump_unless(const Stmt& stmt) {
    const std::uint32_t mark = out_.mark();
    const Operand condition = value(stmt.operands[0]);
    out_.release(mark);
    return out_.emit(stmt.position, {.op = Op::JumpUnless, .inputs = {condition}});
  }

  void lower_if(const Stmt& stmt) {
    const Address branch = jump_unless(stmt);
    lower(stmt.body[0]);
    if (stmt.body.size() > 1) {
      const Address skip = out_.emit(stmt.position, {.op = Op::Jump});
      out_.land(branch);
      lower(stmt.body[1]);
      out_.land(skip);
    } else {
      out_.land(branch);
    }
    out_.at(branch).detail = out_.here();
  }

  void finish_loop(const Stmt& stmt, Loop loop) {
    loops_.push_back(std::move(loop));
    lower(stmt.body[0]);
    emit(stmt, {.op = Op::Jump, .target = loops_.back().start});
    for (const Address exit : loops_.back().exits) out_.land(exit);
    loops_.pop_back();
  }

  void lower_while(const Stmt& stmt) {
    const Address start = out_.here();
    finish_loop(stmt, {start, {jump_unless(stmt)}});
  }

  void lower_foreach(const Stmt& stmt) {
    const Position at = stmt.position;
    const Expr& walked = stmt.operands[1];
    if (out_.type(walked.type).kind == TypeKind::Set)
      context_.order_uses.walked.insert(walked.type);
    const Operand items = out_.compute(at, {.op = Op::Move, .inputs = {value(walked)}});
    const Operand next =
        out_.compute(at, {.op = Op::Move, .inputs = {out_.constants().integer(0)}});
    const Address start = out_.here();
    const Operand size = out_.compute(at, {.op = Op::SizeOf, .inputs = {items}});
    const Operand more = out_.compute(at, {.op = Op::Less, .inputs = {next, size}});
    const Address done = out_.emit(at, {.op = Op::JumpUnless, .inputs = {more}});
    const Typed item{
        out_.compute(at, {.op = Op::Element, .inputs = {items, next}, .type = walked.type}),
        out_.type(walked.type).elements[0]};
    out_.move(at, value(stmt.operands[0]), out_.fit(at, item, stmt.operands[0].type));
    emit(stmt, {.op = Op::Add, .result = next, .inputs = {next, out_.constants().integer(1)}});
    finish_loop(stmt, {start, {done}});
  }

  void lower_message(const Stmt& stmt, Op op) {
    const std::vector<Operand> operands = lower_arguments(out_, stmt.operands);
    const std::size_t event_place = op == Op::Send ? 1 : 0;
    const Operand event = operands[event_place];
    const Operand payload =
        payload_for(stmt, event, payload_at(stmt.operands, operands, event_place + 1));
    Instruction instruction{.op = op, .inputs = {event, payload}};
    if (op == Op::Send) instruction.inputs.push_back(operands[0]);
    if (op == Op::Send && may_be_observed(event))
      emit(stmt, {.op = Op::Show, .inputs = instruction.inputs});
    emit(stmt, std::move(instruction));
  }

  bool may_be_observed(Operand event) const {
    if (!context_.interface) return false;
    const std::optional<EventIndex> known = context_.code.constant_event(event);
    const std::vector<MachineIndex>& specs =
        context_.test.linking->bindings.at(*context_.interface).specs;
    return std::any_of(specs.begin(), specs.end(), [&](MachineIndex spec) {
      const std::vector<EventIndex>& observed = context_.program.machines[spec].observes;
      return !known || std::binary_search(observed.begin(), observed.end(), *known);
    });
  }

  Operand payload_for(const Stmt& stmt, Operand event, Typed given) {
    if (const std::optional<EventIndex> known = context_.code.constant_event(event)) {
      return out_.fit(stmt.position, given, context_.program.events[*known].payload);
    }
    const Operand payload =
        given.operand.space == Space::None ? out_.constants().add({}) : given.operand;
    if (!context_.code.has_loose_payloads) return payload;
    return out_.compute(stmt.position, {.op = Op::Payload,
                                        .inputs = {event, payload},
                                        .detail = stmt.kind == StmtKind::Announce ? 1U : 0U,
                                        .can_fail = true});
  }

  void lower_goto(const Stmt& stmt) {
    const Typed given = payload_at(stmt.operands, lower_arguments(out_, stmt.operands), 0);
    Operand payload =
        out_.fit_parameter(stmt.position, given, context_.machine.states[stmt.state].entry);
    // The exit code may change a variable.
    if (payload.space == Space::Variable) {
      payload = out_.compute(stmt.position, {.op = Op::Move, .inputs = {payload}});
    }
    emit(stmt, {.op = Op::Exit});
    emit(stmt, {.op = Op::Enter, .inputs = {payload}, .detail = stmt.state});
  }

  void lower_receive(const Stmt& stmt) {
    const auto table = static_cast<std::uint32_t>(context_.code.receives.size());
    context_.code.receives.emplace_back();
    const Operand payload = out_.compute(stmt.position, {.op = Op::Receive, .detail = table});
    std::vector<ReceiveTarget> targets;
    std::vector<Address> ends;
    for (std::size_t i = 0; i < stmt.cases.size(); ++i) {
      begin_case(stmt.cases[i], payload, targets);
      lower(stmt.body[i]);
      ends.push_back(out_.emit(stmt.position, {.op = Op::Jump}));
    }
    const bool takes_halt = std::any_of(targets.begin(), targets.end(),
                                        [](const auto& one) { return one.event == kHaltEvent; });
    if (!takes_halt && context_.program.dialect == Dialect::Current) {
      targets.push_back({kHaltEvent, out_.here()});
      emit(stmt, {.op = Op::Raise, .inputs = {out_.constants().event(kHaltEvent), {}}});
    }
    for (const Address end : ends) out_.land(end);
    context_.code.receives[table] = std::move(targets);
  }

  void begin_case(const ReceiveCase& taken, Operand payload, std::vector<ReceiveTarget>& targets) {
    std::vector<Address> jumps;
    for (const EventIndex event : taken.events) {
      targets.push_back({event, out_.here()});
      if (event == kNullEvent) context_.code.machines[context_.index].has_null_steps = true;
      if (taken.payload) {
        out_.move(taken.position, {Space::Local, *taken.payload},
                  out_.fit_local(taken.position, out_.payload_of(event, payload), function_,
                                 *taken.payload));
      }
      jumps.push_back(out_.emit(taken.position, {.op = Op::Jump}));
    }
    for (const Address jump : jumps) out_.land(jump);
    for (const std::uint32_t local : taken.locals) {
      if (local != taken.payload) reset(local);
    }
  }

  MachineContext& context_;
  const Function& function_;
  Emitter out_;
  std::vector<Loop> loops_;
};

}  // namespace

void lower_function(MachineContext& context, FunctionIndex function) {
  StatementLowering(context, function).lower_body();
}

}  // namespace plateau::frontend
