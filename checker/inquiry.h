// What the attempts at one test share. An attempt is one search, under one set of rules for data.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "checker/checker.h"
#include "checker/coverage/ledger.h"
#include "checker/tactics/growth_scout.h"
#include "checker/tactics/hunting.h"
#include "frontend/automata/program_model.h"
#include "frontend/condense/condenser.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {

struct Inquiry {
  // Keeps a reference.
  explicit Inquiry(const CheckOptions& given) : options(given) {}

  engine::Budget& budget() { return watchdog.budget(); }
  // The search has relied on something false: see docs/data.md.
  bool has_missed() const { return rules && rules->has_missed(); }

  const CheckOptions& options;
  Stopwatch clock;
  Watchdog watchdog{options.allowance};
  Subject subject;
  std::optional<Ledger> ledger;
  std::optional<Hunts> hunts;
  Scouted scouted;

  // Of the attempts that were given up.
  std::uint64_t earlier_work = 0;
  abstraction::PhaseSeconds earlier_seconds;

  // Of the present attempt.
  std::shared_ptr<frontend::Condenser> rules;
  std::shared_ptr<frontend::ProgramModel> model;
  TestResult result;
};

}  // namespace plateau::checker
