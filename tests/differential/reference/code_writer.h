// Draws the statements of one machine. Every loop that it writes holds an operation, or a
// choice that leaves it. Statements on data are drawn in data_writer.cpp.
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
  Block answer(int request);
  Block countdown(int tick, int idle_state);
  Statement jump();
  Statement jump_to(int state);

 private:
  Block block(int most, int depth);
  void add_statement(Block& block, int depth);
  void add_send(Block& block, int target);
  void add_call(Block& block);
  void add_announcement(Block& block);
  void add_to_group(Block& block, int variable);
  Statement broadcast();
  Handler receive_case(int event, Block body);
  Statement send(int variable, int event);
  Statement announce();
  Statement flood();
  Statement branch(int depth);
  Statement receive(int depth);
  Statement create(int type, bool through_interface);
  Statement guarded(Condition condition, Statement statement);
  Statement make(Statement::Kind kind) { return {.kind = kind, .id = program_.parts++}; }
  int asker() const { return payload_ == Event::Tuple ? kAsker : kPayload; }
  bool has_asker() const { return payload_ == Event::Reference || payload_ == Event::Tuple; }

  void add_count(Block& block);
  Statement assignment();
  Statement assign(int variable, Expression value);
  Statement check(Statement::Kind kind);
  Statement use_bag(int depth);
  Statement change_bag(Statement::Kind kind, int bag, Expression element);
  Statement read_bag(int bag);
  Statement walk(int bag, int depth);
  Expression payload_for(int event);
  Expression reference();
  Expression whole_bag();
  Expression integer();
  bool has_integer_payload() const {
    return payload_ == Event::Integer || payload_ == Event::Tuple;
  }
  bool has_data() const { return uses_.variables || uses_.bags || has_integer_payload(); }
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
  std::vector<int> sure_targets_;  // Those that exist from the start.
  std::vector<int> servers_;       // Among those.
  bool is_walking_ = false;
  Event::Payload payload_ = Event::None;  // Of the handler being written.
  bool may_jump_ = false;                 // An operation has surely happened in this code.
};

}  // namespace plateau::reference
