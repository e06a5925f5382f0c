#include "checker/hunt/postpone.h"

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace plateau::checker {
namespace {

// The steps of a schedule that are still to be taken, by their positions in it.
class Agenda {
 public:
  Agenda(Run& run, const frontend::Schedule& schedule) : schedule_(schedule) {
    run.restart();
    for (const frontend::ScheduledStep& step : schedule) {
      frontend::StepRecord record;
      if (run.follow(step, &record)) break;
      const bool enqueues = record.action == frontend::Action::Send && !record.dropped;
      steps_of_[step.machine].insert(targets_.size());
      if (enqueues) sends_to_[record.target].insert(targets_.size());
      targets_.push_back(enqueues ? record.target : "");
    }
  }

  std::optional<std::size_t> earliest(const frontend::Execution& execution, std::size_t room,
                                      QueueOrder order) {
    const auto must_wait = [&](std::size_t position) {
      const std::string& name = targets_[position];
      const std::optional<std::size_t> target = execution.find_machine(name);
      if (!target) return false;
      if (order == QueueOrder::Kept && *sends_to_[name].begin() != position) return true;
      return execution.queued_events(*target).size() >= room;
    };
    std::optional<std::size_t> found;
    for (const std::size_t machine : execution.enabled()) {
      const std::set<std::size_t>& steps = steps_of_[execution.machine_name(machine)];
      if (steps.empty() || (found && *found < *steps.begin())) continue;
      if (!must_wait(*steps.begin())) found = *steps.begin();
    }
    return found;
  }

  void cross_off(std::size_t position) {
    steps_of_[schedule_[position].machine].erase(position);
    sends_to_[targets_[position]].erase(position);
  }

 private:
  const frontend::Schedule& schedule_;
  std::vector<std::string> targets_;  // Empty for a step that adds to no queue.
  std::map<std::string, std::set<std::size_t>> steps_of_;
  std::map<std::string, std::set<std::size_t>> sends_to_;
};

}  // namespace

frontend::Schedule postpone_sends(Run& run, const frontend::Schedule& schedule, std::size_t room,
                                  QueueOrder order) {
  Agenda agenda(run, schedule);
  frontend::Schedule taken;
  run.restart();
  while (!run.over()) {
    const std::optional<std::size_t> next = agenda.earliest(run.execution(), room, order);
    if (!next) break;
    agenda.cross_off(*next);
    if (!run.follow(schedule[*next], nullptr)) taken.push_back(schedule[*next]);
  }
  return taken;
}

}  // namespace plateau::checker
