#include "frontend/typecheck/parameters.h"

#include <cstdint>
#include <map>
#include <set>
#include <utility>

#include "frontend/link/select.h"
#include "frontend/source/limits.h"
#include "frontend/typecheck/covering.h"
#include "frontend/typecheck/expressions.h"

namespace plateau::frontend {
namespace {

// Thrown once an error in the test's heading has been reported.
struct BadHeading {};

class Expansion {
 public:
  Expansion(Context& context, const tree::Test& test) : context_(context), test_(test) {}

  std::vector<Assignment> run() {
    for (const tree::ParamRange& range : test_.ranges) add_range(range);
    std::vector<Row> rows = allowed_rows();
    if (test_.wise && (*test_.wise < 1 || *test_.wise > ranges_.size())) {
      refuse(test_.name.position,
             phrase("'{} wise' needs a number from 1 to {}, the number of the test's params",
                    *test_.wise, ranges_.size()));
    }
    if (test_.wise && *test_.wise < ranges_.size()) {
      rows = covering_rows(rows, *test_.wise, [&](std::size_t steps) { spend(steps); });
    }
    if (context_.program.tests.size() + rows.size() > kMaxTests) {
      context_.reporter.abandon(
          test_.name.position,
          phrase("with this the program passes the limit of {} tests", kMaxTests));
    }
    std::vector<Assignment> assignments;
    assignments.reserve(rows.size());
    for (const Row& row : rows) assignments.push_back(assignment_of(row));
    return assignments;
  }

 private:
  struct Range {
    std::uint32_t param = 0;
    std::vector<Expr> values;
  };

  [[noreturn]] void refuse(Position position, const std::string& message) {
    context_.reporter.error(position, message);
    throw BadHeading{};
  }

  void spend(std::size_t steps) { context_.spend(steps, test_.name.position); }

  void add_range(const tree::ParamRange& syntax) {
    const auto param = context_.look_up({&context_.params}, syntax.name, "param");
    if (!param) throw BadHeading{};
    if (range_of_.contains(*param)) {
      refuse(syntax.name.position, phrase("'{}' is given values twice", syntax.name.text));
    }
    const TypeIndex type = context_.program.params[*param].type;
    Range range{*param};
    std::set<std::int64_t> seen;
    for (const tree::Expr& written : syntax.values) {
      const Expr value =
          expressions_.value_of_type(written, type, phrase("'{}'", syntax.name.text));
      const std::int64_t number = evaluate(value, {});
      if (!seen.insert(number).second) {
        refuse(value.position, phrase("this value of '{}' is listed twice", syntax.name.text));
      }
      range.values.push_back({value.type == kBoolType ? ExprKind::Bool : ExprKind::Int, value.type,
                              value.position, 0, number});
    }
    row_count_ *= range.values.size();
    if (row_count_ > kMaxParamAssignments) {
      refuse(syntax.name.position,
             phrase("this test has more than {} assignments, which is the limit",
                    kMaxParamAssignments));
    }
    range_of_[*param] = ranges_.size();
    ranges_.push_back(std::move(range));
  }

  // The first param varies fastest.
  std::vector<Row> allowed_rows() {
    const Expr assumption =
        test_.assumption
            ? expressions_.value_of_type(*test_.assumption, kBoolType, "the assumption")
            : Expr{.kind = ExprKind::Bool, .type = kBoolType, .integer = 1};
    spend(row_count_ * ranges_.size());
    std::vector<Row> rows;
    for (std::size_t number = 0; number < row_count_; ++number) {
      Row row;
      std::size_t rest = number;
      for (const Range& range : ranges_) {
        row.push_back(static_cast<std::uint32_t>(rest % range.values.size()));
        rest /= range.values.size();
      }
      if (evaluate(assumption, row) != 0) rows.push_back(std::move(row));
    }
    return rows;
  }

  std::int64_t evaluate(const Expr& expr, const Row& row) {
    spend(1);
    if (expr.type == kInvalidType) throw BadHeading{};
    if (expr.kind == ExprKind::Int || expr.kind == ExprKind::Bool) return expr.integer;
    if (expr.kind == ExprKind::Param) {
      const auto range = range_of_.find(expr.index);
      if (range != range_of_.end() && !row.empty()) {
        return ranges_[range->second].values[row[range->second]].integer;
      }
    }
    if (expr.kind < ExprKind::Negate) {
      refuse(expr.position,
             "a test's heading may use only ints, bools and operators, and in "
             "'assume' the params that it lists");
    }
    const std::int64_t left = evaluate(expr.operands[0], row);
    if (expr.kind == ExprKind::Negate) return -left;
    if (expr.kind == ExprKind::Not) return left == 0 ? 1 : 0;
    if (expr.kind == ExprKind::And || expr.kind == ExprKind::Or) {
      return (left != 0) == (expr.kind == ExprKind::Or) ? left : evaluate(expr.operands[1], row);
    }
    const std::int64_t result = operate(expr, left, evaluate(expr.operands[1], row));
    if (result < INT32_MIN || result > INT32_MAX) refuse(expr.position, "this overflows 32 bits");
    return result;
  }

  std::int64_t operate(const Expr& expr, std::int64_t left, std::int64_t right) {
    switch (expr.kind) {
      case ExprKind::Add:
        return left + right;
      case ExprKind::Subtract:
        return left - right;
      case ExprKind::Multiply:
        return left * right;
      case ExprKind::Divide:
      case ExprKind::Remainder:
        if (right == 0) refuse(expr.position, "this divides by zero");
        return expr.kind == ExprKind::Divide ? left / right : left % right;
      case ExprKind::Less:
        return left < right;
      case ExprKind::LessEqual:
        return left <= right;
      case ExprKind::Greater:
        return left > right;
      case ExprKind::GreaterEqual:
        return left >= right;
      default:
        return (left == right) == (expr.kind == ExprKind::Equal);
    }
  }

  Assignment assignment_of(const Row& row) {
    constexpr std::size_t kValueWeight = 16;
    Assignment assignment{.values = default_param_values(context_.program)};
    for (std::size_t i = 0; i < row.size(); ++i) {
      const Expr& value = ranges_[i].values[row[i]];
      assignment.values[ranges_[i].param] = value;
      const std::string shown = value.kind == ExprKind::Bool
                                    ? (value.integer != 0 ? "true" : "false")
                                : value.integer < 0 ? "neg" + std::to_string(-value.integer)
                                                    : std::to_string(value.integer);
      assignment.suffix +=
          phrase("{}{}_{}", i == 0 ? "___" : "__", test_.ranges[i].name.text, shown);
    }
    spend(kValueWeight * assignment.values.size() + assignment.suffix.size());
    return assignment;
  }

  Context& context_;
  const tree::Test& test_;
  Surroundings nowhere_;
  ExpressionChecker expressions_{context_, nowhere_};
  std::vector<Range> ranges_;
  std::map<std::uint32_t, std::size_t> range_of_;
  std::size_t row_count_ = 1;
};

}  // namespace

std::vector<Assignment> assignments_of(Context& context, const tree::Test& test) {
  try {
    return Expansion(context, test).run();
  } catch (const BadHeading&) {
    return {};
  }
}

}  // namespace plateau::frontend
