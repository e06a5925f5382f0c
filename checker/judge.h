// Gives the verdict `unsafe` for what the search or a tactic has found, if it replays.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "checker/checker.h"
#include "checker/coverage/ledger.h"
#include "checker/trace/replay.h"
#include "frontend/automata/program_model.h"

namespace plateau::checker {

// Overrules the search.
void settle(TestResult& result, Verdict verdict, Stop stop);
void withdraw_verdict(TestResult& result, Stop stop, std::string reason);
// That a failing run does not replay. Only the verdict of another that does can stand.
void report_misfit(TestResult& result, const std::string& misfit);

class Judge {
 public:
  // A search that has missed has relied on something false: see docs/data.md.
  Judge(const Subject& subject, const CheckOptions& options, bool has_missed,
        engine::Budget& budget, Ledger& ledger, TestResult& result)
      : subject_(subject),
        options_(options),
        has_missed_(has_missed),
        budget_(budget),
        ledger_(ledger),
        result_(result) {}

  // The model may be freed by `before_replay`.
  void adopt_counterexample(frontend::ProgramModel& model,
                            const std::function<void()>& before_replay);
  void adopt_failing_run(Tactic& tactic, double seconds_used);

  // Why a failing run did not replay, if one did not.
  const std::optional<std::string>& misfit() const { return misfit_; }

 private:
  bool confirm(const Script& script);

  const Subject& subject_;
  const CheckOptions& options_;
  bool has_missed_;
  engine::Budget& budget_;
  Ledger& ledger_;
  TestResult& result_;
  std::optional<std::string> misfit_;
};

}  // namespace plateau::checker
