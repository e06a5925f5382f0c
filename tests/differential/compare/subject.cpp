#include "tests/differential/compare/subject.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "checker/checker.h"
#include "engine/concurrent/crew.h"
#include "frontend/automata/program_model.h"
#include "frontend/compile.h"
#include "frontend/link/select.h"
#include "frontend/load.h"
#include "qutl/formula.h"
#include "tests/differential/reference/printer.h"

namespace plateau::compare {
struct Subject::Parts {
  abstraction::Options options_of(const Setting& setting) const;
  void check(const Setting& setting, Answer& answer) const;
  bool is_broken(const reference::Claim& claim, const frontend::Snapshot& end) const;

  std::shared_ptr<const frontend::Program> program;
  frontend::Test test;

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
  const checker::TestResult result = checker::check(
      *program, test,
      {.search = options_of(setting),
       .hunt = false,
       .diagnose = false,
       .listener = [&](const checker::Progress& progress, const checker::TestResult&) {
         if (progress.work >= setting.work) answer.is_cut_short = true;
         return progress.work < setting.work;
       }});
  answer.result = result.search;
  if (result.stopped == checker::Stop::InternalError)
    throw std::runtime_error(result.warnings.back());
  if (answer.result.verdict != abstraction::Verdict::Unsafe) return;
  if (!result.trace) throw std::runtime_error("unsafe with no path");
  for (const frontend::StepRecord& step : result.trace->steps) {
    answer.schedule += step.actor.machine;
    for (const frontend::ChoiceRecord& choice : step.choices)
      answer.schedule += std::to_string(choice.index);
    answer.schedule += ' ';
  }
  answer.failure = result.trace->failure->kind;
  answer.longest_queue = static_cast<int>(result.trace->longest_queue);
  if (answer.is_trap()) return;
  if (result.trace->longest_queue > answer.result.bound)
    answer.fault = "the path needs a larger bound";
  if (!answer.result.counterexample) return;
  const std::optional<std::size_t> blamed = answer.result.counterexample->broken_invariant;
  if (blamed && !is_broken(setting.claims.at(*blamed), result.trace->end)) {
    answer.fault = "the path replays without breaking the invariant";
  }
}

bool Subject::Parts::is_broken(const reference::Claim& claim, const frontend::Snapshot& end) const {
  for (const frontend::MachineSnapshot& machine : end) {
    if (machine.type != reference::machine_name(claim.type)) continue;
    std::vector<int> queue;
    queue.reserve(machine.queue.size());
    for (const frontend::MessageSnapshot& message : machine.queue) {
      queue.push_back(static_cast<int>(std::find(events.begin(), events.end(), message.event) -
                                       events.begin()));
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

  for (int event = 0; std::cmp_less(event, program.events.size()); ++event) {
    parts_->events.push_back(reference::event_name(event));
  }
}

Subject::~Subject() = default;

std::unique_ptr<engine::Model> Subject::model(engine::Budget& budget) const {
  return std::make_unique<frontend::ProgramModel>(compile(*parts_->program, parts_->test),
                                                  frontend::ModelOptions{}, budget);
}

Answer Subject::check(const Setting& setting, int threads) const {
  Answer answer;
  try {
    const engine::Crew crew(threads);
    parts_->check(setting, answer);
  } catch (const std::exception& error) {
    answer.fault = std::string("the check threw: ") + error.what();
  }
  return answer;
}

}  // namespace plateau::compare
