// A random program as the product sees it: loaded from P text, checked, and its bugs replayed.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "abstraction/terms/result.h"
#include "engine/budget.h"
#include "tests/differential/compare/setting.h"
#include "tests/differential/reference/program.h"

namespace plateau::compare {

struct Answer {
  abstraction::Result result;
  std::string schedule;       // Of the counterexample, in terms that do not depend on ids.
  std::string fault;          // Set if the check threw, or its counterexample does not replay.
  std::string failure;        // The kind of error that its replay ends in.
  int longest_queue = 0;      // In that replay.
  bool is_cut_short = false;  // By the setting's limit on work.

  bool is_trap() const { return failure == "trap"; }
};

class Subject {
 public:
  // Throws std::runtime_error if the front end refuses the program.
  explicit Subject(const reference::Program& program);
  ~Subject();

  Answer check(const Setting& setting, int threads) const;
  // For a test of the engine itself. It must not outlive the subject or the budget.
  std::unique_ptr<engine::Model> model(engine::Budget& budget) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace plateau::compare
