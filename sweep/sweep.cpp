#include "sweep/sweep.h"

#include <algorithm>
#include <csignal>
#include <exception>
#include <iostream>
#include <map>

#include "support/system/files.h"
#include "support/system/resources.h"
#include "support/system/signals.h"
#include "support/text/numbers.h"
#include "sweep/config/schema.h"
#include "sweep/messages/say.h"
#include "sweep/plan/plan.h"
#include "sweep/results/earlier.h"
#include "sweep/results/junit.h"
#include "sweep/results/rows.h"
#include "sweep/results/writer.h"
#include "sweep/run/local.h"
#include "sweep/run/progress.h"
#include "sweep/run/suspension.h"
#include "sweep/slurm/batch.h"
#include "sweep/slurm/cluster.h"
#include "sweep/slurm/commands.h"
#include "sweep/store/host.h"
#include "sweep/store/lock.h"

namespace plateau::sweep {
namespace {

constexpr int kAsExpected = 0;
constexpr int kNotAsExpected = 1;
constexpr int kCannotSweep = 2;
constexpr int kUnfinished = 3;

void catch_sweep_signals() {
  catch_interrupts();
  watch_for_suspension();
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails a write, as a full disk does.
  std::signal(SIGCHLD, SIG_DFL);  // Inherited as ignored, it would hide how a job ended.
}

// Where several entries plan one job, it runs for the one that wants most of it.
std::vector<const Job*> distinct_jobs(const Plan& plan) {
  std::vector<const Job*> jobs;
  std::map<std::string, std::size_t> places;
  for (const PlannedJob& planned : plan.jobs) {
    const auto [place, added] = places.try_emplace(planned.job.id, jobs.size());
    if (added) jobs.push_back(&planned.job);
    if (planned.job.wants_twin && !jobs[place->second]->wants_twin)
      jobs[place->second] = &planned.job;
  }
  return jobs;
}

void list_jobs(const std::vector<const Job*>& jobs) {
  for (const Job* job : jobs) {
    const std::string command =
        shell_line(job->paths) + " " + shell_line(option_words(job->options));
    std::cout << terminal_safe(job->label + ": plateau check " + command) << "\n";
  }
  say(counted(jobs.size(), "job") + ", without the bounded-only twins of those that find a proof");
}

int conclude(const Plan& plan, const Store& store, std::size_t unfinished) {
  std::size_t missed = 0;
  bool refused = false;
  const std::vector<Row> rows = collect_rows(plan, store);
  for (const Row& row : rows) {
    if (row.as_expected()) continue;
    ++missed;
    refused = refused || row.record->status == "refused";
    std::cout << terminal_safe(row.job().label + ": " + row.complaint()) << "\n";
  }
  std::cout << counted(rows.size(), "result") << ", "
            << (missed == 0 ? "all" : with_commas(missed) + " not")
            << " as expected: " << terminal_safe(store.path(kReportFile)) << "\n";
  const auto warned = [](const Row& row) { return !row.record->outcome.warnings.empty(); };
  if (const auto count = std::count_if(rows.begin(), rows.end(), warned)) {
    std::cout << counted(count, "result") << " with warnings, which the report lists\n";
  }
  if (unfinished > 0) {
    std::cout << counted(unfinished, "job") << " unfinished; the same command resumes\n";
  }
  if (refused) return kCannotSweep;
  if (unfinished > 0) return kUnfinished;
  return missed == 0 ? kAsExpected : kNotAsExpected;
}

// The JUnit file of an earlier sweep must not outlive this one.
int fail(const Request& request, const std::string& cause) {
  if (!request.junit) return kCannotSweep;
  try {
    write_file_atomically(*request.junit, render_junit_error(request.config, cause));
  } catch (const FileError& error) {
    if (error.what() != cause) say(std::string("error: ") + error.what());
  }
  return kCannotSweep;
}

int run_plan(const Plan& plan, const Request& request) {
  const std::vector<const Job*> jobs = distinct_jobs(plan);
  Store store(request.out);
  const FolderLock lock(store.path("lock"));
  if (request.junit) require_writable(*request.junit);  // Only now, as it may be in the store.
  catch_sweep_signals();
  store.remove_scraps();
  keep_earlier_results(store);
  store.load(jobs);
  if (request.retry_failed) {
    for (const Job* job : jobs) store.erase_if_failed(*job);
  }

  ResultsWriter writer(plan, store);
  writer.write();
  Progress progress(jobs, store);
  const auto on_tick = [&] {
    progress.update();
    writer.refresh();
  };
  if (!request.slurm) {
    run_locally(jobs, {request.cores.value_or(available_cores()), this_host().memory_bytes}, store,
                on_tick);
  } else if (progress.unfinished() > 0) {
    run_on_cluster(jobs, plan.slurm, store, on_tick);
  }
  writer.write();
  const int code = conclude(plan, store, progress.unfinished());
  if (request.junit) write_file_atomically(*request.junit, render_junit(plan, store));
  return code;
}

int carry_out(const Request& request) {
  if (request.schema) {
    std::cout << schema_text();
    return kAsExpected;
  }
  if (request.slurm_task) {
    catch_sweep_signals();
    const bool done = run_batch_task(request.config, *request.slurm_task, request.out);
    return done ? kAsExpected : kUnfinished;
  }
  Plan plan = make_plan({request.config, request.variables});
  if (!plan.errors.empty()) {
    std::string errors;
    for (const frontend::Diagnostic& error : plan.errors) errors += frontend::render(error);
    std::cerr << errors;
    return fail(request, errors);
  }
  for (const frontend::Diagnostic& warning : plan.warnings) std::cerr << frontend::render(warning);
  std::vector<std::string>& sbatch = plan.slurm.sbatch_arguments;
  sbatch.insert(sbatch.end(), request.sbatch.begin(), request.sbatch.end());
  check_sbatch_arguments(sbatch);
  if (!request.dry_run) return run_plan(plan, request);
  list_jobs(distinct_jobs(plan));
  return kAsExpected;
}

}  // namespace

int run(const Request& request) {
  try {
    return carry_out(request);
  } catch (const std::exception& error) {
    say(std::string("error: ") + error.what());
    return fail(request, error.what());
  }
}

}  // namespace plateau::sweep
