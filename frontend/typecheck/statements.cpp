// The bodies of functions.
#include <algorithm>
#include <set>
#include <utility>

#include "frontend/typecheck/expressions.h"
#include "frontend/typecheck/passes.h"

namespace plateau::frontend {
namespace {

// As P judges it: a loop never counts, and `assert false` does.
bool surely_leaves(const Stmt& stmt) {
  const auto& body = stmt.body;
  switch (stmt.kind) {
    case StmtKind::Block:
      return std::any_of(body.begin(), body.end(), surely_leaves);
    case StmtKind::If:
      return body.size() == 2 && surely_leaves(body[0]) && surely_leaves(body[1]);
    case StmtKind::Receive:
      return std::all_of(body.begin(), body.end(), surely_leaves);
    case StmtKind::Assert:
      return stmt.operands[0].kind == ExprKind::Bool && stmt.operands[0].integer == 0;
    default:
      return stmt.kind == StmtKind::Return || stmt.kind == StmtKind::Goto ||
             stmt.kind == StmtKind::Raise || stmt.kind == StmtKind::Pop;
  }
}

class BodyChecker {
 public:
  BodyChecker(Context& context, Function& function)
      : context_(context),
        function_(function),
        around_{function.owner, &function.locals, {{}}, &function.proof_use} {}

  void run(const tree::Function& syntax) {
    for (std::uint32_t index = 0; index < syntax.parameters.size(); ++index) {
      const tree::Name& name = syntax.parameters[index].name;
      around_.scopes[0].entries.try_emplace(name.text, Scope::Entry{index, name.position});
    }
    declare(syntax.locals);
    check(*syntax.body, function_.body);
    if (returns_value() && !surely_leaves(function_.body)) {
      context_.error(function_.position, "'{}' can end without returning a value", function_.name);
    }
  }

 private:
  bool returns_value() const { return function_.result != kNullType; }

  void declare(const std::vector<tree::Variable>& variables) {
    for (const tree::Variable& variable : variables) {
      context_.declare_variable(around_.scopes.back(), variable, function_.locals);
    }
  }

  void check(const tree::Stmt& syntax, Stmt& stmt) {
    context_.reporter.check_budget();
    stmt.kind = syntax.kind;
    stmt.position = syntax.position;
    if (syntax.kind == StmtKind::Receive) return receive(syntax, stmt);
    check_operands(syntax, stmt);
    const int loops = syntax.kind == StmtKind::While || syntax.kind == StmtKind::Foreach ? 1 : 0;
    open_loops_ += loops;
    stmt.body.reserve(syntax.body.size());
    for (const tree::Stmt& inner : syntax.body) check(inner, stmt.body.emplace_back());
    open_loops_ -= loops;
  }

  void check_operands(const tree::Stmt& syntax, Stmt& stmt) {
    switch (syntax.kind) {
      case StmtKind::Evaluate:
        return stmt.operands.push_back(expressions_.effect(syntax.operands[0]));
      case StmtKind::Assign:
        stmt.operands.push_back(expressions_.place(syntax.operands[0]));
        return next_operand(syntax, stmt, stmt.operands[0].type, "the value assigned");
      case StmtKind::Insert:
      case StmtKind::Add:
      case StmtKind::Remove:
        return update_collection(syntax, stmt);
      case StmtKind::Assert:
      case StmtKind::Assume:
      case StmtKind::If:
      case StmtKind::While:
        next_operand(syntax, stmt, kBoolType, "the condition");
        return next_operand(syntax, stmt, kStringType, "the message");
      case StmtKind::Print:
        return next_operand(syntax, stmt, kStringType, "what is printed");
      case StmtKind::Foreach:
        return foreach_heading(syntax, stmt);
      case StmtKind::Break:
      case StmtKind::Continue:
        return require_loop(stmt);
      case StmtKind::Return:
        return return_value(syntax, stmt);
      case StmtKind::Send:
        next_operand(syntax, stmt, kMachineType, "the target of 'send'");
        return event_and_payload(syntax, stmt);
      case StmtKind::Announce:
        return event_and_payload(syntax, stmt);
      case StmtKind::Raise:
        require_no_result(stmt, "raise");
        return event_and_payload(syntax, stmt);
      case StmtKind::Goto:
        require_no_result(stmt, "goto");
        return goto_target(syntax, stmt);
      default:
        return;
    }
  }

  // Checks the first operand that has not been, if there is one.
  void next_operand(const tree::Stmt& syntax, Stmt& stmt, TypeIndex type, std::string_view what) {
    if (stmt.operands.size() == syntax.operands.size()) return;
    stmt.operands.push_back(
        expressions_.value_of_type(syntax.operands[stmt.operands.size()], type, what));
  }

  void update_collection(const tree::Stmt& syntax, Stmt& stmt) {
    stmt.operands.push_back(expressions_.place(syntax.operands[0]));
    const Expr& place = stmt.operands[0];
    const Type* found =
        stmt.kind == StmtKind::Add
            ? expressions_.require_kind(place, {TypeKind::Set}, "'+= (item)' needs a set")
        : stmt.kind == StmtKind::Insert
            ? expressions_.require_kind(place, {TypeKind::Seq, TypeKind::Map},
                                        "'+= (key, item)' needs a seq or a map")
            : expressions_.require_kind(place, {TypeKind::Seq, TypeKind::Set, TypeKind::Map},
                                        "'-=' needs a seq, set or map");
    const Type type = found != nullptr ? *found : Type{TypeKind::Set, 0, {kInvalidType}};
    if (type.kind == TypeKind::Seq) next_operand(syntax, stmt, kIntType, "the index");
    if (type.kind == TypeKind::Map) next_operand(syntax, stmt, type.elements[0], "the key");
    while (stmt.operands.size() < syntax.operands.size()) {
      next_operand(syntax, stmt, type.elements.back(), "the item");
    }
  }

  void foreach_heading(const tree::Stmt& syntax, Stmt& stmt) {
    stmt.operands.push_back(expressions_.place(syntax.operands[0]));
    stmt.operands.push_back(expressions_.value(syntax.operands[1]));
    const Expr& item = stmt.operands[0];
    const Type* type = expressions_.require_kind(
        stmt.operands[1], {TypeKind::Seq, TypeKind::Set},
        "'foreach' needs a seq or a set, such as the keys or values of a map");
    if (type == nullptr || context_.rules.same(item.type, type->elements[0])) return;
    context_.error(item.position, "the loop's variable must be {}, but '{}' is {}",
                   context_.name_of(type->elements[0]), syntax.operands[0].token.text,
                   context_.name_of(item.type));
  }

  void require_loop(const Stmt& stmt) {
    if (stmt.kind == StmtKind::Break && open_loops_ > 0 && open_loops_ == loops_around_case_ &&
        !context_.is_p1()) {
      context_.reporter.warning(
          stmt.position,
          "this 'break' leaves the loop; in P's checker it leaves only the 'receive'");
    }
    if (open_loops_ > 0) return;
    context_.error(stmt.position, "'{}' is outside any loop",
                   stmt.kind == StmtKind::Break ? "break" : "continue");
  }

  void require_no_result(const Stmt& stmt, std::string_view word) {
    if (!returns_value() || context_.is_p1()) return;
    context_.error(stmt.position, "a function that returns a value cannot use '{}'", word);
  }

  void return_value(const tree::Stmt& syntax, Stmt& stmt) {
    const bool in_case = around_.scopes.size() > 1;
    if (syntax.operands.empty()) {
      if (!returns_value()) return;
      context_.error(stmt.position, "'{}' must return a value of type {}", function_.name,
                     context_.name_of(function_.result));
    } else if (!returns_value()) {
      context_.error(stmt.position, "{} cannot return a value",
                     function_.is_anonymous ? "a handler" : "a function with no result type");
    } else if (in_case && !context_.is_p1()) {
      context_.error(stmt.position,
                     "a case of 'receive' cannot return a value; keep it in a "
                     "variable, and return that after the 'receive'");
    } else {
      next_operand(syntax, stmt, function_.result, "the value returned");
    }
  }

  void event_and_payload(const tree::Stmt& syntax, Stmt& stmt) {
    next_operand(syntax, stmt, kEventType,
                 stmt.kind == StmtKind::Send    ? "what is sent"
                 : stmt.kind == StmtKind::Raise ? "what is raised"
                                                : "what is announced");
    const Expr& event = stmt.operands.back();
    if (event.type == kNullType) {
      context_.error(event.position, "the null event cannot be sent, raised or announced");
    }
    if (event.kind != ExprKind::Event) return rest_as_payload(syntax, stmt, kInvalidType, "");
    const Event& declared = context_.program.events[event.index];
    rest_as_payload(syntax, stmt, declared.payload, phrase("'{}'", declared.name));
  }

  void goto_target(const tree::Stmt& syntax, Stmt& stmt) {
    if (!function_.owner) {
      return context_.error(stmt.position, "a global function cannot use 'goto': it has no states");
    }
    const auto target = context_.look_up_state(syntax.state, *function_.owner);
    if (!target) return rest_as_payload(syntax, stmt, kInvalidType, "");
    stmt.state = *target;
    const State& state = context_.program.machines[*function_.owner].states[*target];
    const auto payload = context_.entry_payload(state);
    if (syntax.operands.size() > (payload ? 1 : 0) && !context_.is_p1()) {
      return context_.error(syntax.operands.back().start, "the state '{}' takes {} payload",
                            state.name, payload ? "only one" : "no");
    }
    rest_as_payload(syntax, stmt, payload.value_or(kNullType),
                    phrase("the state '{}'", state.name));
  }

  void rest_as_payload(const tree::Stmt& syntax, Stmt& stmt, TypeIndex type,
                       const std::string& what) {
    std::vector<Expr> arguments;
    for (std::size_t i = stmt.operands.size(); i < syntax.operands.size(); ++i) {
      arguments.push_back(expressions_.value(syntax.operands[i]));
    }
    auto payload = expressions_.payload(std::move(arguments), type, what, stmt.position);
    if (payload) stmt.operands.push_back(std::move(*payload));
  }

  void receive(const tree::Stmt& syntax, Stmt& stmt) {
    const int outer = std::exchange(loops_around_case_, open_loops_);
    std::set<EventIndex> seen;
    for (const tree::Case& written : syntax.cases) {
      around_.scopes.emplace_back();
      stmt.cases.push_back(case_heading(written, seen));
      check(*written.code.body, stmt.body.emplace_back());
      around_.scopes.pop_back();
    }
    loops_around_case_ = outer;
  }

  ReceiveCase case_heading(const tree::Case& written, std::set<EventIndex>& seen) {
    ReceiveCase heading{.position = written.events[0].position};
    const auto& parameters = written.code.parameters;
    if (!parameters.empty()) heading.payload = next_index(function_.locals);
    if (parameters.size() > 1) {
      context_.error(parameters[1].name.position,
                     "a case takes at most one parameter, the payload");
    }
    declare(parameters);
    const std::uint32_t first_local = next_index(function_.locals);
    declare(written.code.locals);
    for (auto local = first_local; local < function_.locals.size(); ++local) {
      heading.locals.push_back(local);
    }
    for (const tree::Name& name : written.events) {
      const auto event = context_.look_up_event(name, true);
      if (!event) continue;
      if (!seen.insert(*event).second) {
        context_.error(name.position, "this 'receive' already has a case for '{}'", name.text);
      }
      heading.events.push_back(*event);
      check_case_payload(heading, name, context_.program.events[*event].payload);
    }
    return heading;
  }

  void check_case_payload(const ReceiveCase& heading, const tree::Name& event, TypeIndex carried) {
    if (!heading.payload && context_.is_p1()) return;
    const TypeIndex taken = heading.payload ? function_.locals[*heading.payload].type : kNullType;
    if (context_.rules.accepts(taken, carried)) return;
    context_.error(event.position, "'{}' carries {}, but its case takes {}", event.text,
                   carried == kNullType ? "no payload" : context_.name_of(carried),
                   heading.payload ? context_.name_of(taken) : "no parameter");
  }

  Context& context_;
  Function& function_;
  Surroundings around_;
  ExpressionChecker expressions_{context_, around_};
  int open_loops_ = 0;
  int loops_around_case_ = 0;
};

}  // namespace

void check_bodies(Context& context) {
  for (FunctionIndex index = 0; index < context.program.functions.size(); ++index) {
    const tree::Function& syntax = *context.function_syntax[index];
    if (syntax.body) BodyChecker(context, context.program.functions[index]).run(syntax);
  }
}

}  // namespace plateau::frontend
