// How a test's program was read, as far as its result rests on that.
#pragma once

#include <string>
#include <vector>

#include "frontend/bytecode/error.h"
#include "frontend/typed_tree/dialect.h"

namespace plateau::frontend {
struct Program;
struct Test;
}  // namespace plateau::frontend

namespace plateau::checker {

struct UsedStub {
  std::string name;  // A machine's own function is Machine.function.
  bool is_type = false;
  frontend::Place place;
};

struct Loading {
  frontend::Dialect dialect = frontend::Dialect::Current;
  bool dialect_was_chosen = false;
  std::string p1_syntax;  // If that decided the dialect.
  frontend::Place p1_place;
  std::vector<UsedStub> stubs;
};

Loading loading_of(const frontend::Program& program, const frontend::Test& test);

}  // namespace plateau::checker
