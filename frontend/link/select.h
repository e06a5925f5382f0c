// Chooses the tests to run.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/source/diagnostic.h"
#include "frontend/typed_tree/program.h"

namespace plateau::frontend {

// At most one of the two is set.
struct TestChoice {
  std::optional<std::string> prefix;  // Tests whose names start so. An exact name wins.
  std::optional<std::string> main;    // Start this machine, with every spec attached.
};

struct Selection {
  std::vector<Test> tests;  // Empty exactly when there is an error.
  std::optional<Diagnostic> error;
};

// An empty choice gives every declared test or, if there is none, a test of the machine `Main`.
Selection select_tests(const Program& program, const TestChoice& choice = {});

// What the params hold in a test that does not set them.
std::vector<Expr> default_param_values(const Program& program);

}  // namespace plateau::frontend
