#include "tests/differential/reference/flowchart.h"

#include <utility>

namespace plateau::reference {

Flowchart::Flowchart(const Program& program) : program_(program), places_(kHalted + 1) {
  for (const Machine& machine : program.machines) add_machine(machine);
}

void Flowchart::add_machine(const Machine& machine) {
  const std::size_t first = places_.size();
  std::vector<int> entries;
  for (const State& state : machine.states) {
    state_ = &state;
    const int waiting = reserve_place();
    places_[waiting] = {.state = state_, .branches = add_branches(state.handlers, waiting)};
    entries.push_back(add_block(state.entry, waiting));
  }
  for (std::size_t place = first; place < places_.size(); ++place) {
    const Statement* statement = places_[place].statement;
    if (statement != nullptr && statement->kind == Statement::Goto) {
      places_[place].next = entries[statement->index];
    }
  }
  starts_.push_back(entries.front());
}

std::vector<Place::Branch> Flowchart::add_branches(const std::vector<Handler>& handlers, int next) {
  std::vector<Place::Branch> branches;
  branches.reserve(handlers.size());
  for (const Handler& handler : handlers) {
    branches.push_back({&handler, add_block(handler.body, next)});
  }
  return branches;
}

int Flowchart::add_block(const Block& block, int next) {
  for (std::size_t left = block.size(); left > 0; --left) {
    next = add_statement(block[left - 1], next);
  }
  return next;
}

int Flowchart::add_statement(const Statement& statement, int next) {
  const int here = reserve_place();
  const bool is_loop = statement.kind == Statement::While || statement.kind == Statement::ForEach;
  places_[here] = {.state = state_,
                   .statement = &statement,
                   .next = add_block(statement.body, is_loop ? here : next),
                   .otherwise = add_block(statement.otherwise, next),
                   .branches = add_branches(statement.cases, next)};
  return here;
}

const Place::Branch* Place::branch_for(int event) const {
  for (const Branch& branch : branches) {
    if (branch.handler->event == event) return &branch;
  }
  return nullptr;
}

int Flowchart::reserve_place() {
  places_.emplace_back();
  return static_cast<int>(places_.size()) - 1;
}

}  // namespace plateau::reference
