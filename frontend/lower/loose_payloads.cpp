#include "frontend/lower/loose_payloads.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "frontend/lower/type_relations.h"
#include "frontend/typed_tree/walk.h"

namespace plateau::frontend {
namespace {

// An event with its payload, in a message or among the arguments of a call.
struct Pairing {
  FunctionIndex function = 0;
  const Expr* event = nullptr;
  const Expr* payload = nullptr;  // Null if it is left out.
};

struct Invocation {
  FunctionIndex caller = 0;
  const Expr* call = nullptr;
};

class LooseFinder {
 public:
  explicit LooseFinder(const Program& program)
      : program_(program),
        found_{false, std::vector<bool>(program.events.size()),
               std::vector<bool>(program.types.size())},
        calls_(program.functions.size()) {}

  LoosePayloads run() && {
    for (FunctionIndex function = 0; function < program_.functions.size(); ++function) {
      walk_tree(
          program_.functions[function].body, [&](const Stmt& stmt) { note(function, stmt); },
          [&](const Expr& expr) { note(function, expr); });
    }
    while (!pairings_.empty()) {
      const Pairing pairing = pairings_.back();
      pairings_.pop_back();
      follow(pairing);
    }
    for (const EventIndex event : events_as_values_) {
      for (const TypeIndex type : types_of_unknown_events_) {
        if (program_.events[event].payload == kAnyType || !judge(event, type)) break;
      }
    }
    mark_tuples();
    return std::move(found_);
  }

 private:
  void note(FunctionIndex function, const Stmt& stmt) {
    if (changes_place(stmt.kind)) {
      const Expr* place = stmt.operands.data();
      while (!place->operands.empty()) place = place->operands.data();
      if (place->kind == ExprKind::Local) assigned_.emplace(function, place->index);
    } else if (stmt.kind == StmtKind::Send || stmt.kind == StmtKind::Announce ||
               stmt.kind == StmtKind::Raise) {
      const std::size_t place = stmt.kind == StmtKind::Send ? 1 : 0;
      named_event_ = &stmt.operands[place];
      if (named_event_->kind == ExprKind::Event) return;
      pairings_.push_back({function, named_event_,
                           place + 1 < stmt.operands.size() ? &stmt.operands[place + 1] : nullptr});
    }
  }

  void note(FunctionIndex function, const Expr& expr) {
    if (expr.kind == ExprKind::Call) calls_[expr.index].push_back({function, &expr});
    if (expr.kind == ExprKind::Event && &expr != named_event_) events_as_values_.insert(expr.index);
  }

  static bool changes_place(StmtKind kind) {
    return kind == StmtKind::Assign || kind == StmtKind::Insert || kind == StmtKind::Add ||
           kind == StmtKind::Remove || kind == StmtKind::Foreach;
  }

  bool is_unchanged_parameter(FunctionIndex function, const Expr* expr) const {
    return expr != nullptr && expr->kind == ExprKind::Local &&
           expr->index < program_.functions[function].parameter_count &&
           !assigned_.contains({function, expr->index});
  }

  void follow(const Pairing& pairing) {
    const auto [function, event, payload] = pairing;
    const TypeIndex type = payload != nullptr ? payload->type : kNullType;
    if (event->kind == ExprKind::Event) {
      judge(event->index, type);
    } else if (!is_unchanged_parameter(function, event) ||
               !is_unchanged_parameter(function, payload) || event->index == payload->index) {
      types_of_unknown_events_.insert(type);
    } else if (followed_.emplace(function, event->index, payload->index).second) {
      // With two parameters it is no handler, so these calls are all that run it.
      for (const Invocation& site : calls_[function]) {
        pairings_.push_back({site.caller, &site.call->operands[event->index],
                             &site.call->operands[payload->index]});
      }
    }
  }

  // True if the payload fits.
  bool judge(EventIndex event, TypeIndex given) {
    const TypeIndex declared = program_.events[event].payload;
    if (always_fits(program_.types, given, declared)) return true;
    found_.exist = true;
    if (declared != kNullType) found_.events[event] = true;
    return false;
  }

  // A tuple keeps its misfits when it is widened, so all tuple types of one shape go together.
  void mark_tuples() {
    const TypeTable& types = program_.types;
    std::vector<bool> carried(types.size());
    for (EventIndex event = 0; event < program_.events.size(); ++event) {
      if (found_.events[event]) carried[program_.events[event].payload] = true;
    }
    std::set<std::pair<std::size_t, std::vector<std::string>>> shapes;
    const auto is_tuple = [&](TypeIndex type) { return types[type].kind >= TypeKind::Tuple; };
    for (auto type = static_cast<TypeIndex>(types.size()); type-- > 0;) {
      if (!carried[type]) continue;
      for (const TypeIndex part : types[type].elements) carried[part] = true;
      if (is_tuple(type)) shapes.emplace(types[type].elements.size(), types[type].field_names);
    }
    for (TypeIndex type = 0; type < types.size() && !shapes.empty(); ++type) {
      found_.types[type] =
          is_tuple(type) && shapes.contains({types[type].elements.size(), types[type].field_names});
    }
  }

  const Program& program_;
  LoosePayloads found_;
  std::vector<std::vector<Invocation>> calls_;
  std::set<std::pair<FunctionIndex, std::uint32_t>> assigned_;
  const Expr* named_event_ = nullptr;  // Of the statement being walked.
  std::set<EventIndex> events_as_values_;
  std::vector<Pairing> pairings_;
  std::set<std::tuple<FunctionIndex, std::uint32_t, std::uint32_t>> followed_;
  std::set<TypeIndex> types_of_unknown_events_;
};

}  // namespace

LoosePayloads find_loose_payloads(const Program& program) {
  return LooseFinder(program).run();
}

}  // namespace plateau::frontend
