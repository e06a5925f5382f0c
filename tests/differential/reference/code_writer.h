// Draws the statements of one machine. Every loop that it writes holds an operation.
#pragma once

#include <vector>

#include "tests/differential/reference/plan.h"
#include "tests/differential/reference/program.h"
#include "tests/differential/reference/random.h"

namespace plateau::reference {

class CodeWriter {
 public:
  // Types past the plan's roles are monitors. A machine's first state may be one that no goto
  // leads back to: they lead to the states from `first_target` up to `states`.
  CodeWriter(Program& program, const Plan& plan, int type, int first_target, int states,
             Random& random);

  Block creations();
  Block flood_then_gate(int target);
  Block entry();
  Block reaction(int event);
  Statement jump();

 private:
  Block block(int most, int depth);
  void add_statement(Block& block, int depth);
  void add_send(Block& block, int target);
  void add_count(Block& block);
  Statement send(int variable, int event);
  Statement announce();
  Statement flood();
  Statement branch(int depth);
  Statement receive(int depth);
  Statement assignment();
  Statement check(Statement::Kind kind);
  Statement create(int type);
  Statement guarded(Condition condition, Statement statement);
  Statement make(Statement::Kind kind) { return {.kind = kind, .id = program_.parts++}; }
  Expression payload_for(int event);
  Expression integer();
  Condition comparison();
  Condition condition();

  Program& program_;
  const Plan& plan_;
  const Features& uses_;
  Random& random_;
  int type_;
  int first_target_;
  int states_;
  bool is_monitor_;
  std::vector<int> targets_;
  std::vector<int> sure_targets_;         // Those that exist from the start.
  Event::Payload payload_ = Event::None;  // Of the handler being written.
  bool may_jump_ = false;                 // An operation has surely happened in this code.
};

}  // namespace plateau::reference
