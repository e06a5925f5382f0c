#include "checker/checker.h"

#include <new>
#include <utility>

#include "checker/attempt.h"
#include "checker/conclusion.h"
#include "checker/inquiry.h"
#include "checker/judge.h"
#include "checker/model_notes.h"
#include "checker/shorter_run.h"
#include "engine/concurrent/crew.h"
#include "engine/concurrent/parallel.h"
#include "frontend/bytecode/code.h"
#include "frontend/compile.h"
#include "frontend/typed_tree/program.h"
#include "support/system/resources.h"

namespace plateau::checker {
namespace {

// All that is known before the test is compiled.
void set_up(Inquiry& inquiry, const frontend::Program& program, const frontend::Test& test) {
  const CheckOptions& options = inquiry.options;
  TestResult& result = inquiry.result;
  result.test = test.name;
  result.reduced = options.search.reduce;
  result.requires_liveness = options.search.require_liveness;
  result.threads = static_cast<unsigned>(engine::worker_count());
  for (const abstraction::Invariant& invariant : options.search.invariants) {
    result.given_invariants.push_back(invariant.text);
  }
  result.loading = loading_of(program, test);
  add_load_warnings(result, program.warnings);

  Subject& subject = inquiry.subject;
  subject = {{test.name, options.is_main, options.fail_on_spin, result.given_invariants},
             nullptr,
             options.search.invariants};
  if (program.dialect_was_chosen) subject.setup.dialect = program.dialect;
  for (const frontend::SourceFile& file : program.sources.files) {
    if (file.is_stub) subject.setup.stubs.push_back(file);
  }
}

void prepare_hunts(Inquiry& inquiry) {
  const CheckOptions& options = inquiry.options;
  const abstraction::Options& search = options.search;
  Hunts& hunts = inquiry.hunts.emplace(search.reduce ? reduced(inquiry.subject) : inquiry.subject,
                                       options.seed, options.hunt_limits, search.uses("novelty"),
                                       inquiry.budget());
  const std::uint64_t memory =
      options.allowance.memory_bytes != 0 ? options.allowance.memory_bytes : UINT64_MAX;
  hunts.runs.limit_caches(memory / 16);
  if (search.uses("delay-bounding") && !options.hunt_limits.only_uniform)
    hunts.delays.emplace(hunts.runs.subject(), inquiry.budget(), memory / 6);
}

void decide(Inquiry& inquiry, const frontend::Program& program, const frontend::Test& test) {
  const abstraction::Options& search = inquiry.options.search;
  inquiry.budget().check();
  inquiry.subject.code = frontend::compile(
      program, test, [&](std::string_view name) { return search.uses(name); }, inquiry.budget());
  inquiry.ledger.emplace(program, *inquiry.subject.code);
  if (inquiry.options.hunt && !search.bound) prepare_hunts(inquiry);
  attempt_until_concluded(inquiry);
  seek_shorter_run(inquiry);
}

TestResult final_result(Inquiry& inquiry) {
  TestResult& result = inquiry.result;
  warn_of_suspect(result);
  result.met_limit |= inquiry.budget().stopped() || result.stopped == Stop::Memory;
  if (inquiry.ledger) result.coverage = inquiry.ledger->coverage();
  result.search.work += inquiry.earlier_work;
  result.search.seconds += inquiry.earlier_seconds;
  result.seconds = inquiry.clock.seconds();
  result.peak_memory_bytes = peak_resident_bytes();
  result.tables = std::move(inquiry.model);
  return std::move(result);
}

TestResult check_in_this_arena(const frontend::Program& program, const frontend::Test& test,
                               const CheckOptions& options) {
  Inquiry inquiry(options);
  set_up(inquiry, program, test);
  try {
    decide(inquiry, program, test);
  } catch (const engine::OutOfBudget&) {
    inquiry.result.stopped = stop_for(inquiry.budget().reason());
  } catch (const std::bad_alloc&) {
    withdraw_verdict(inquiry.result, Stop::Memory, "the system refused more memory");
  } catch (const std::exception& error) {
    withdraw_verdict(inquiry.result, Stop::InternalError,
                     std::string("internal error: ") + error.what());
  }
  return final_result(inquiry);
}

}  // namespace

TestResult unstarted_result(engine::StopReason reason, double seconds) {
  return {.warnings = {"the check was stopped while the program was being loaded"},
          .stopped = stop_for(reason),
          .seconds = seconds,
          .peak_memory_bytes = peak_resident_bytes(),
          .threads = 1};
}

TestResult check(const frontend::Program& program, const frontend::Test& test,
                 const CheckOptions& options) {
  if (test.cannot_run) {
    TestResult result = invalid_result(test.name, {*test.cannot_run}, program.warnings);
    result.loading = loading_of(program, test);
    return result;
  }
  const auto run = [&] { return check_in_this_arena(program, test, options); };
  if (options.threads == 0) return run();
  const engine::Crew crew(options.threads);
  return run();
}

}  // namespace plateau::checker
