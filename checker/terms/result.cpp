#include "checker/terms/result.h"

#include <array>
#include <utility>

namespace plateau::checker {

TestResult invalid_result(std::string test, std::vector<frontend::Diagnostic> errors,
                          const std::vector<frontend::Diagnostic>& load_warnings) {
  TestResult result{
      .test = std::move(test), .verdict = Verdict::Invalid, .errors = std::move(errors)};
  add_load_warnings(result, load_warnings);
  return result;
}

void add_load_warnings(TestResult& result, const std::vector<frontend::Diagnostic>& warnings) {
  for (const frontend::Diagnostic& warning : warnings) {
    result.warnings.insert(
        result.warnings.begin() + static_cast<std::ptrdiff_t>(result.load_warnings++),
        one_line(warning));
  }
}

std::vector<std::string> assumed_invariants(const TestResult& result) {
  std::vector<std::string> texts;
  if (result.verdict != Verdict::Conditional) return texts;
  for (const std::size_t index : result.search.assumed_invariants) {
    texts.push_back(result.given_invariants.at(index));
  }
  return texts;
}

std::string_view name_of(Verdict verdict) {
  constexpr std::array kNames{"safe", "unsafe", "invalid", "bounded", "conditional", "unknown"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Stop stop) {
  constexpr std::array kNames{"decided", "bound", "timeout",        "memory",
                              "signal",  "limit", "internal-error", "schedules"};
  return kNames.at(static_cast<std::size_t>(stop));
}

std::string_view name_of(abstraction::Liveness liveness) {
  constexpr std::array kLivenessWords{"none", "proved", "violated", "open", "off"};
  return kLivenessWords.at(static_cast<std::size_t>(liveness));
}

int exit_code(Verdict verdict) {
  switch (verdict) {
    case Verdict::Safe:
      return 0;
    case Verdict::Unsafe:
      return 1;
    case Verdict::Invalid:
      return 2;
    default:
      return 3;
  }
}

int exit_code(const TestResult& result) {
  const bool falls_short = result.verdict == Verdict::Safe && result.requires_liveness &&
                           result.search.liveness == abstraction::Liveness::Open;
  return exit_code(falls_short ? Verdict::Bounded : result.verdict);
}

int graver_exit_code(int one, int other) {
  for (const int code : {2, 1, 3}) {
    if (one == code || other == code) return code;
  }
  return 0;
}

}  // namespace plateau::checker
