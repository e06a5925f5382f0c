// Any bytes give either errors that can be shown, or a program that keeps its promises.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <string_view>

#include "frontend/link/select.h"
#include "frontend/load.h"
#include "frontend/typed_tree/walk.h"

namespace plateau::frontend {
namespace {

void insist(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

void insist_on_printable(const Diagnostic& diagnostic) {
  for (const char byte : render(diagnostic)) {
    insist(byte == '\n' || static_cast<unsigned char>(byte) >= ' ', "diagnostics are plain text");
  }
}

std::size_t index_bound(const Program& program, const Function& function, ExprKind kind) {
  switch (kind) {
    case ExprKind::Local:
      return function.locals.size();
    case ExprKind::Variable:
      return function.owner ? program.machines[*function.owner].variables.size() : 0;
    case ExprKind::Param:
      return program.params.size();
    case ExprKind::Event:
      return program.events.size();
    case ExprKind::New:
      return program.interfaces.size();
    case ExprKind::Call:
      return program.functions.size();
    default:
      return SIZE_MAX;
  }
}

void insist_on_resolved(const Program& program, const Function& function) {
  const auto on_stmt = [&](const Stmt& stmt) {
    if (stmt.kind != StmtKind::Goto) return;
    insist(function.owner && stmt.state < program.machines[*function.owner].states.size(),
           "a goto has a target");
  };
  walk_tree(function.body, on_stmt, [&](const Expr& expr) {
    insist(expr.type != kInvalidType && expr.type < program.types.size(), "expressions have types");
    insist(expr.index < index_bound(program, function, expr.kind), "names are resolved");
  });
}

void insist_on_linked(const Program& program, const Test& test) {
  if (test.cannot_run) return insist_on_printable(*test.cannot_run);
  insist(test.linking->bindings.contains(test.linking->main), "the main machine is bound");
  insist(test.param_values.size() == program.params.size(), "every param has a value");
}

void fuzz_load(const std::string& text) {
  const Loaded loaded = load_text(text);
  insist((loaded.program == nullptr) != loaded.errors.empty(), "there is a program or an error");
  for (const Diagnostic& error : loaded.errors) insist_on_printable(error);
  if (!loaded.program) return;
  const Program& program = *loaded.program;
  for (const Function& function : program.functions) insist_on_resolved(program, function);
  for (const Test& test : select_tests(program).tests) insist_on_linked(program, test);
}

// The word that starts at or after `at`.
std::string_view word_near(std::string_view text, std::size_t at) {
  constexpr std::string_view kLetters =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_0123456789";
  at = std::min(text.find_first_not_of(kLetters, at), text.size());
  text.remove_prefix(std::min(text.find_first_of(kLetters, at), text.size()));
  return text.substr(0, text.find_first_not_of(kLetters));
}

// Changed bytes seldom parse. One word in place of another often does, and so reaches the checker.
std::string with_a_word_replaced(std::string text, std::minstd_rand& random) {
  const std::string word(word_near(text, random() % text.size()));
  const std::string_view replaced = word_near(text, random() % text.size());
  return text.replace(replaced.data() - text.data(), replaced.size(), word);
}

}  // namespace
}  // namespace plateau::frontend

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t most, unsigned seed) {
  std::minstd_rand random(seed);
  if (size == 0 || random() % 3 == 0) return LLVMFuzzerMutate(data, size, most);
  const std::string text = plateau::frontend::with_a_word_replaced({data, data + size}, random);
  return std::copy_n(text.begin(), std::min(text.size(), most), data) - data;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  plateau::frontend::fuzz_load({data, data + size});
  return 0;
}
