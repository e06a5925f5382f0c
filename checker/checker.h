// Takes the tests of a program to their verdicts: the search, the hunt beside it, and the replay of
// whatever bug they find.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "abstraction/verify.h"
#include "cli/check/result.h"
#include "cli/limits/watchdog.h"

namespace plateau::frontend {
struct Program;
struct Test;
class ProgramModel;
}  // namespace plateau::frontend

namespace plateau::cli {

struct CheckOptions {
  abstraction::Options search;
  bool is_main = false;  // The test comes from --main.
  bool fail_on_spin = false;
  bool hunt = true;
  std::uint64_t seed = 0;
  unsigned threads = 1;
};

using ProgressListener = std::function<void(const abstraction::Progress&, const HuntCoverage&)>;

class Checker {
 public:
  // Keeps a reference to the program.
  Checker(const frontend::Program& program, CheckOptions options);
  // Leaves the last model to the operating system, which frees it far faster.
  ~Checker();

  TestResult check(const frontend::Test& test, Allowance allowance,
                   const ProgressListener& listener);

 private:
  const frontend::Program& program_;
  CheckOptions options_;
  std::unique_ptr<frontend::ProgramModel> model_;
};

}  // namespace plateau::cli
