#include "frontend/typecheck/check.h"

#include "frontend/typecheck/context.h"
#include "frontend/typecheck/passes.h"

namespace plateau::frontend {

void check_program(const tree::Program& tree, Program& program, Reporter& reporter) {
  program.dialect = tree.dialect;
  Context context(tree, program, reporter);
  check_declarations(context);
  check_machines(context);
  check_bodies(context);
  check_effects(context);
  link_tests(context);
}

}  // namespace plateau::frontend
