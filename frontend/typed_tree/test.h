// A test, linked: which machine starts, what each `new` creates, and which specs watch.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source/diagnostic.h"
#include "frontend/source/position.h"
#include "frontend/typed_tree/body.h"
#include "frontend/typed_tree/indexes.h"

namespace plateau::frontend {

// How the instances created under one interface behave.
struct Binding {
  MachineIndex machine = 0;
  std::map<InterfaceIndex, InterfaceIndex> renamed;  // `new` of a key creates its value.
  std::vector<MachineIndex> specs;  // Sorted. These see what the instance sends and announces.
};

struct Linking {
  InterfaceIndex main = 0;
  std::map<InterfaceIndex, Binding> bindings;  // Holds `main` and all that it can lead to.
  std::vector<MachineIndex> specs;             // Sorted. Every spec of the test.

  // The interface that `new written(...)` creates in an instance of `creator`.
  InterfaceIndex created(InterfaceIndex creator, InterfaceIndex written) const {
    const auto& renamed = bindings.at(creator).renamed;
    const auto found = renamed.find(written);
    return found == renamed.end() ? written : found->second;
  }
};

// What stands in for a foreign function or type.
struct Stub {
  std::string name;
  Position position;
};

// A parameterised declaration gives one Test for each assignment of its parameters.
struct Test {
  std::string name;
  Position position;
  std::shared_ptr<const Linking> linking;  // May be null if the test cannot run.
  std::vector<Expr> param_values;          // A constant for each of Program::params.
  std::optional<Diagnostic> cannot_run;    // Why, and what to do about it.
  std::vector<FunctionIndex> stubs;        // Those that it can reach. Sorted.
};

}  // namespace plateau::frontend
