// A random program with its blocks unrolled into numbered places, so that control is one number.
#pragma once

#include <vector>

#include "tests/differential/reference/program.h"

namespace plateau::reference {

// Before a statement or, if there is none, waiting in a state for the next event.
struct Place {
  struct Branch {
    const Handler* handler = nullptr;
    int next = 0;
  };

  const Branch* branch_for(int event) const;
  bool is_hot() const { return state != nullptr && state->hot; }

  const State* state = nullptr;
  const Statement* statement = nullptr;
  int next = 0;
  int otherwise = 0;             // Where a false condition leads.
  std::vector<Branch> branches;  // Of the state or the `receive`.
};

// Points into the program.
class Flowchart {
 public:
  static constexpr int kStuck = 0;    // Has failed an assumption.
  static constexpr int kHalting = 1;  // Has dequeued `halt`.
  static constexpr int kHalted = 2;

  explicit Flowchart(const Program& program);

  const Program& program() const { return program_; }
  const Place& operator[](int place) const { return places_[place]; }
  int start_of(int type) const { return starts_[type]; }

 private:
  void add_machine(const Machine& machine);
  std::vector<Place::Branch> add_branches(const std::vector<Handler>& handlers, int next);
  int add_block(const Block& block, int next);
  int add_statement(const Statement& statement, int next);
  int reserve_place();

  const Program& program_;
  std::vector<Place> places_;
  std::vector<int> starts_;
  const State* state_ = nullptr;  // The one being added.
};

}  // namespace plateau::reference
