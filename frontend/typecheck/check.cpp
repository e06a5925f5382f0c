#include "frontend/typecheck/check.h"

#include "frontend/typecheck/context.h"
#include "frontend/typecheck/passes.h"
#include "frontend/typecheck/stubs.h"
#include "support/text/numbers.h"

namespace plateau::frontend {

void check_program(tree::Program& tree, Program& program, Reporter& reporter) {
  program.p1_clue = tree.p1_clue;
  if (tree.p1_clue && !program.dialect_was_chosen) program.dialect = Dialect::P1;
  if (tree.proof_parts > 0) {
    reporter.note(tree.first_proof_part, phrase("skipped what only PVerifier reads, as P's checker "
                                                "does: {} from here on; no verdict covers them",
                                                counted(tree.proof_parts, "item")));
  }
  apply_stubs(tree, program.sources);
  program.stub_skeleton = std::make_shared<const std::string>(stub_skeleton(tree));
  Context context(tree, program, reporter);
  check_declarations(context);
  check_machines(context);
  check_bodies(context);
  check_effects(context);
  link_tests(context);
}

}  // namespace plateau::frontend
