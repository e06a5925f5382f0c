#include "checker/trace/run.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include "frontend/bytecode/code.h"
#include "qutl/formula.h"

namespace plateau::checker {
namespace {

// A step may look at every machine and at a whole queue, and run any number of instructions.
// This many of those cost as much as a bare step.
constexpr std::uint64_t kItemsPerStep = 64;
constexpr std::uint64_t kInstructionsPerStep = 32;

std::string queue_in_words(const std::vector<std::string_view>& events) {
  constexpr std::size_t kShown = 20;
  if (events.empty()) return "empty";
  std::vector<std::string> shown(
      events.begin(), events.begin() + static_cast<int>(std::min(kShown, events.size())));
  if (events.size() > kShown)
    shown.push_back(absl::StrCat("and ", events.size() - kShown, " more"));
  return "[" + absl::StrJoin(shown, ", ") + "]";
}

}  // namespace

Subject reduced(Subject subject) {
  if (!subject.code->is_reduced()) subject.code = subject.code->reduced;
  return subject;
}

Run::Run(const Subject& subject, const engine::Budget& budget, frontend::Trail* trail,
         std::optional<frontend::Caching> caching)
    : subject_(&subject),
      budget_(&budget),
      execution_(subject.code, {.fail_on_spin = subject.setup.fail_on_spin,
                                .budget = &budget,
                                .trail = trail,
                                .caching = caching}) {
  check_new_machines();
}

void Run::restart() {
  work_before_ = execution_.work();
  effort_before_ = execution_.effort();
  execution_.restart();
  broken_.reset();
  known_machines_ = 0;
  steps_ = 0;
  items_scanned_ = 0;
  check_new_machines();
}

void Run::load(std::span<const std::string_view> machines) {
  execution_.load(machines);
  broken_.reset();
  known_machines_ = machines.size();
}

frontend::StepResult Run::step(std::size_t machine, const frontend::Chooser& choose,
                               frontend::StepRecord* record) {
  budget_->check();
  ++steps_;
  const frontend::StepResult result = execution_.step(machine, choose, record);
  if (result == frontend::StepResult::Taken) after_step();
  return result;
}

std::optional<std::string> Run::follow(const frontend::ScheduledStep& step,
                                       frontend::StepRecord* record) {
  budget_->check();
  ++steps_;
  std::optional<std::string> misfit = execution_.follow(step, record);
  if (!misfit) after_step();
  return misfit;
}

frontend::StepResult Run::step_into(frontend::Schedule& schedule, std::size_t machine,
                                    const frontend::Chooser& choose) {
  frontend::ScheduledStep taken{execution_.machine_name(machine), {}};
  const frontend::StepResult result =
      step(machine, [&](std::uint32_t width) { return taken.choices.emplace_back(choose(width)); });
  if (result == frontend::StepResult::Taken) schedule.push_back(std::move(taken));
  return result;
}

std::optional<Failure> Run::failure() const {
  if (broken_ || !execution_.found_bug()) return broken_;
  const frontend::RunError& error = *execution_.error();
  return Failure{std::string(to_string(error.kind)), error.message, error.machine, error.state,
                 error.place};
}

std::uint64_t Run::cost() const {
  return 1 + steps_ + items_scanned_ / kItemsPerStep +
         (execution_.work() - work_before_) / kInstructionsPerStep;
}

std::uint64_t Run::effort() const {
  return 1 + steps_ / 2 + items_scanned_ / kItemsPerStep +
         (execution_.effort() - effort_before_) / kInstructionsPerStep;
}

void Run::after_step() {
  items_scanned_ += execution_.machine_count() + execution_.longest_queue();
  if (subject_->invariants.empty()) return;
  if (const auto machine = execution_.changed_queue()) check_queue(*machine);
  check_new_machines();
}

void Run::check_new_machines() {
  while (known_machines_ < execution_.machine_count()) check_queue(known_machines_++);
}

void Run::check_queue(std::size_t machine) {
  for (const abstraction::Invariant& invariant : subject_->invariants) {
    if (broken_ || invariant.machine_type != execution_.machine_type(machine)) continue;
    const std::vector<std::string_view> events = execution_.queued_events(machine);
    items_scanned_ += 2 * events.size();
    std::vector<qutl::Letter> letters;
    letters.reserve(events.size());
    for (const std::string_view event : events) letters.push_back(invariant.formula->letter(event));
    if (invariant.formula->holds(letters)) continue;
    const std::string& name = execution_.machine_name(machine);
    broken_ = Failure{
        "invariant",
        absl::StrCat("the given invariant '", invariant.text, "' does not hold: the queue of ",
                     name, " is ", queue_in_words(events)),
        name, execution_.snapshot(machine).state};
  }
}

}  // namespace plateau::checker
