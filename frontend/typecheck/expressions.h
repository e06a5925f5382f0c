// Gives expressions their meanings and types. One with an error gets kInvalidType.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/typecheck/context.h"

namespace plateau::frontend {

// The code that an expression is part of.
struct Surroundings {
  std::optional<MachineIndex> machine;
  std::vector<Variable>* locals = nullptr;
  std::vector<Scope> scopes;  // Of locals; the innermost last.
  std::optional<ProofUse>* proof_use = nullptr;
};

class ExpressionChecker {
 public:
  ExpressionChecker(Context& context, const Surroundings& around)
      : context_(context), around_(around) {}

  Expr value(const tree::Expr& syntax);
  Expr value_of_type(const tree::Expr& syntax, TypeIndex type, std::string_view what);
  Expr effect(const tree::Expr& syntax);  // May call a function that returns nothing.
  Expr place(const tree::Expr& syntax);

  // The one payload that the arguments make, if there are any. `what` is what carries it, and
  // `type` is kInvalidType if that is known only at run time.
  std::optional<Expr> payload(std::vector<Expr> arguments, TypeIndex type, const std::string& what,
                              Position position);

  // Reports a value that a place of the type cannot hold. `what` is the place.
  void require(const Expr& value, TypeIndex type, std::string_view what);

  // Reports a value of none of the kinds, in the words "`need`, but this is T".
  const Type* require_kind(const Expr& value, std::initializer_list<TypeKind> kinds,
                           std::string_view need);

 private:
  TypeIndex type_of(const tree::Expr& syntax, Expr& expr);

  // expressions.cpp
  TypeIndex name(const tree::Name& name, Expr& expr);
  TypeIndex self(const Expr& expr);
  TypeIndex proof_condition(const tree::Name& word);
  TypeIndex string(const tree::Expr& syntax, Expr& expr);
  TypeIndex tuple(const tree::Names& field_names, const Expr& expr);
  TypeIndex call(const tree::Name& name, Expr& expr);
  TypeIndex creation(const tree::Name& name, Expr& expr);

  // operators.cpp
  TypeIndex field(const tree::Expr& syntax, Expr& expr);
  TypeIndex element(const Expr& expr);
  TypeIndex collection_query(const Expr& expr);
  TypeIndex choice(const Expr& expr);
  TypeIndex cast(const tree::Expr& syntax, const Expr& expr);
  TypeIndex conversion(const tree::Expr& syntax, Expr& expr);
  TypeIndex logic(const tree::Name& symbol, const Expr& expr);
  TypeIndex equality(const tree::Name& symbol, const Expr& expr);
  TypeIndex arithmetic(const tree::Name& symbol, const Expr& expr);

  Context& context_;
  const Surroundings& around_;
};

}  // namespace plateau::frontend
