#include "tests/differential/compare/subject.h"

#include <absl/strings/str_join.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

#include "frontend/load.h"
#include "frontend/model/program_model.h"
#include "frontend/program/select.h"
#include "frontend/run/execution.h"
#include "qutl/formula.h"
#include "tests/differential/reference/printer.h"

namespace plateau::compare {
namespace {

// Arenas are costly to start, so each size is started once.
tbb::task_arena& arena_of(int threads) {
  constexpr std::size_t kMostThreads = 8;
  static const tbb::global_control above_the_cores(tbb::global_control::max_allowed_parallelism,
                                                   kMostThreads);
  static std::map<int, tbb::task_arena> arenas;
  return arenas.try_emplace(threads, threads).first->second;
}

}  // namespace

struct Subject::Parts {
  abstraction::Options options_of(const Setting& setting) const;
  void check(const Setting& setting, Answer& answer) const;
  std::string replay(const frontend::Schedule& schedule, const Setting& setting,
                     const abstraction::Result& result) const;
  bool is_broken(const reference::Claim& claim, const frontend::Execution& execution) const;

  std::shared_ptr<const frontend::Program> program;
  frontend::Test test;
  std::shared_ptr<const frontend::Code> code;
  std::vector<std::string> events;
};

abstraction::Options Subject::Parts::options_of(const Setting& setting) const {
  abstraction::Options options = setting.options;
  for (const reference::Claim& claim : setting.claims) {
    const std::string text = print(claim.formula);
    auto parsed = qutl::Formula::parse(text, events);
    if (const auto* error = std::get_if<qutl::ParseError>(&parsed)) {
      throw std::runtime_error("the formula is refused: " + error->cause);
    }
    options.invariants.push_back(
        {reference::machine_name(claim.type),
         std::make_shared<qutl::Formula>(std::get<qutl::Formula>(std::move(parsed))), text});
  }
  return options;
}

void Subject::Parts::check(const Setting& setting, Answer& answer) const {
  engine::Budget budget;
  frontend::ProgramModel model(*program, test, {.reduce = setting.options.reduce}, budget);
  answer.result = abstraction::verify(
      model, options_of(setting), budget,
      [&](const abstraction::Progress& progress) { return progress.work < setting.work; });
  if (answer.result.verdict != abstraction::Verdict::Unsafe) return;
  if (!answer.result.counterexample) throw std::runtime_error("unsafe with no path");
  const frontend::Schedule schedule = model.schedule(answer.result.counterexample->path);
  for (const frontend::ScheduledStep& step : schedule) {
    answer.schedule += step.machine + absl::StrJoin(step.choices, "") + ' ';
  }
  answer.fault = replay(schedule, setting, answer.result);
}

std::string Subject::Parts::replay(const frontend::Schedule& schedule, const Setting& setting,
                                   const abstraction::Result& result) const {
  frontend::Execution execution(code);
  for (const frontend::ScheduledStep& step : schedule) {
    if (const auto misfit = execution.follow(step)) return "the path does not replay: " + *misfit;
  }
  if (execution.longest_queue() > result.bound) return "the path needs a larger bound";
  const std::optional<std::size_t> blamed = result.counterexample->broken_invariant;
  const bool fails =
      blamed ? is_broken(setting.claims.at(*blamed), execution) : execution.found_bug();
  return fails ? "" : "the path replays without an error";
}

bool Subject::Parts::is_broken(const reference::Claim& claim,
                               const frontend::Execution& execution) const {
  for (std::size_t machine = 0; machine < execution.machine_count(); ++machine) {
    if (execution.machine_type(machine) != reference::machine_name(claim.type)) continue;
    std::vector<int> queue;
    for (const std::string_view event : execution.queued_events(machine)) {
      queue.push_back(
          static_cast<int>(std::find(events.begin(), events.end(), event) - events.begin()));
    }
    if (!holds(claim.formula, queue)) return true;
  }
  return false;
}

Subject::Subject(const reference::Program& program) : parts_(std::make_unique<Parts>()) {
  const frontend::Loaded loaded = frontend::load_text(print(program));
  if (!loaded.program) throw std::runtime_error(render(loaded.errors.front()));
  const frontend::Selection selection = select_tests(*loaded.program);
  if (selection.error) throw std::runtime_error(render(*selection.error));
  parts_->program = loaded.program;
  parts_->test = selection.tests.front();
  parts_->code = compile(*loaded.program, parts_->test);
  for (int event = 0; std::cmp_less(event, program.events.size()); ++event) {
    parts_->events.push_back(reference::event_name(event));
  }
}

Subject::~Subject() = default;

std::unique_ptr<engine::Model> Subject::model(engine::Budget& budget) const {
  return std::make_unique<frontend::ProgramModel>(*parts_->program, parts_->test,
                                                  frontend::ModelOptions{}, budget);
}

Answer Subject::check(const Setting& setting, int threads) const {
  Answer answer;
  try {
    arena_of(threads).execute([&] { parts_->check(setting, answer); });
  } catch (const std::exception& error) {
    answer.fault = std::string("the check threw: ") + error.what();
  }
  return answer;
}

}  // namespace plateau::compare
