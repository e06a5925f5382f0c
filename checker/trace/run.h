// A run of the simulator that also fails when it breaks one of the user's invariants.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "abstraction/terms/options.h"
#include "checker/terms/trace.h"
#include "frontend/simulate/execution.h"

namespace plateau::checker {

// One test, ready to run.
struct Subject {
  Setup setup;
  std::shared_ptr<const frontend::Code> code;
  std::vector<abstraction::Invariant> invariants;
};

// The same test on the reduced code, which has the same runs and errors and takes less time.
Subject reduced(Subject subject);

// An ordinary step takes as long as about this many cached transitions of the search.
constexpr std::uint64_t kWorkPerStep = 12;

class Run {
 public:
  // Keeps references to all three. Long steps throw engine::OutOfBudget.
  Run(const Subject& subject, const engine::Budget& budget, frontend::Trail* trail = nullptr,
      std::optional<frontend::Caching> caching = {});

  void restart();

  // As those of Execution.
  void save(std::size_t machine, std::string& bytes) { execution_.save(machine, bytes); }
  void load(std::span<const std::string_view> machines);
  frontend::StepResult step(std::size_t machine, const frontend::Chooser& choose,
                            frontend::StepRecord* record = nullptr);
  std::optional<std::string> follow(const frontend::ScheduledStep& step,
                                    frontend::StepRecord* record);

  // As step, and adds the step to the schedule if it is taken.
  frontend::StepResult step_into(frontend::Schedule& schedule, std::size_t machine,
                                 const frontend::Chooser& choose);

  const frontend::Execution& execution() const { return execution_; }
  bool over() const { return broken_ || execution_.enabled().empty(); }
  bool failed() const { return broken_ || execution_.found_bug(); }
  std::optional<Failure> failure() const;

  // The work done since the start, in ordinary steps. It does not depend on timing.
  std::uint64_t cost() const;
  // The same, less what the cache has saved. It depends on the earlier runs.
  std::uint64_t effort() const;

 private:
  void after_step();
  void check_new_machines();
  void check_queue(std::size_t machine);

  const Subject* subject_;
  const engine::Budget* budget_;
  frontend::Execution execution_;
  std::optional<Failure> broken_;
  std::size_t known_machines_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t items_scanned_ = 0;
  std::uint64_t work_before_ = 0;
  std::uint64_t effort_before_ = 0;
};

}  // namespace plateau::checker
