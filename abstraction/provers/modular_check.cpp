#include "abstraction/provers/modular_check.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

namespace plateau::abstraction {
namespace {

using engine::LocalId;
using engine::MachineId;
using engine::MessageId;
using engine::Status;

// Ids, and so the order within a round of questions, differ between runs. A round is therefore
// always finished: what the model is asked shows in its reports, such as the states never entered.
class ModularFixpoint {
 public:
  ModularFixpoint(const engine::System& system, std::uint64_t max_questions)
      : model_(system.automata.model()), reduction_(system.reduction), allowance_(max_questions) {}

  void add_local(MachineId machine, LocalId local) {
    View& view = views_[machine];
    if (!view.locals.insert(local).second) return;
    const engine::LocalInfo info = model_.local(local);
    harmless_ &=
        info.status != Status::Failed && info.status != Status::OverLimit && !info.must_not_end;
    if (info.status == Status::Halted) return;
    ask({machine, local});
    if (info.status != Status::Waiting) return;
    view.waiting.push_back(local);
    for (const MessageId message : view.messages) ask({machine, local, message});
  }

  // Nothing is known here of how many messages a queue holds.
  void add_queued(MachineId machine, MessageId message) {
    if (views_[machine].messages.contains(message)) return;
    harmless_ &= !is_asserted(model_.message(message).limit) &&
                 !is_asserted(model_.machine(machine).queue_limit);
    add_message(machine, message);
  }

  bool close() {
    while (harmless_ && !questions_.empty()) {
      for (const Question& question : std::exchange(questions_, {})) answer(question);
    }
    return harmless_;
  }

 private:
  struct View {
    std::set<LocalId> locals;
    std::vector<LocalId> waiting;
    std::set<MessageId> messages;
  };

  // For the steps of a local state, or for its reaction to a message.
  struct Question {
    MachineId machine;
    LocalId local;
    std::optional<MessageId> message;
  };

  static bool is_asserted(const std::optional<engine::CountLimit>& limit) {
    return limit && limit->asserted;
  }

  void ask(const Question& question) {
    harmless_ &= allowance_ > 0;
    if (!harmless_) return;
    --allowance_;
    questions_.push_back(question);
  }

  void answer(const Question& question) {
    if (!question.message) {
      for (const engine::Step& step : model_.steps(question.local)) follow(question.machine, step);
    } else if (const auto next = model_.receive(question.local, *question.message)) {
      add_local(question.machine, *next);
    }
  }

  void add_message(MachineId machine, MessageId message) {
    View& view = views_[machine];
    if (!view.messages.insert(message).second) return;
    for (const LocalId local : view.waiting) ask({machine, local, message});
  }

  void follow(MachineId machine, const engine::Step& step) {
    add_local(machine, step.next);
    for (const MachineId monitor : step.monitors) {
      add_message(monitor, step.message);
      check_route(machine, monitor, step.message);
    }
    if (step.kind == engine::StepKind::Create) add_local(step.target, step.started);
    if (step.kind != engine::StepKind::Send) return;
    add_queued(step.target, step.message);
    check_route(machine, step.target, step.message);
  }

  void check_route(MachineId sender, MachineId target, MessageId message) {
    if (reduction_ != nullptr && routes_.emplace(sender, target, message).second) {
      harmless_ &= !reduction_->would_surprise(sender, target, message);
    }
  }

  engine::Model& model_;
  const engine::Reduction* reduction_;
  std::uint64_t allowance_;
  bool harmless_ = true;
  std::map<MachineId, View> views_;
  std::set<std::tuple<MachineId, MachineId, MessageId>> routes_;
  std::vector<Question> questions_;
};

// Which of one machine's local states and queues occur in some state.
struct Occurrences {
  std::vector<bool> locals;
  std::vector<bool> queues;
};

std::vector<Occurrences> occurrences_in_frontier(const engine::Search& search) {
  std::vector<Occurrences> found;
  found.reserve(search.system().automata.order().size());
  for (engine::Slot slot = 0; slot < search.system().automata.order().size(); ++slot) {
    found.push_back({std::vector<bool>(search.system().automata[slot].local_count()),
                     std::vector<bool>(search.system().queues[slot].size())});
  }
  std::vector<engine::Cell> cells(found.size());
  for (const std::span<const engine::Key> block : search.frontier().spans()) {
    for (const engine::Key state : block) {
      search.store().codec().decode(state, cells);
      for (engine::Slot slot = 0; slot < cells.size(); ++slot) {
        found[slot].locals[cells[slot].local] = true;
        found[slot].queues[cells[slot].queue] = true;
      }
    }
  }
  return found;
}

}  // namespace

bool is_harmless_from_frontier(const engine::Search& search, std::uint64_t max_questions) {
  const engine::System& system = search.system();
  const std::vector<Occurrences> found = occurrences_in_frontier(search);
  ModularFixpoint fixpoint(system, max_questions);
  for (engine::Slot slot = 0; slot < found.size(); ++slot) {
    const engine::Automaton& machine = system.automata[slot];
    const auto& [locals, queues] = found[slot];
    for (engine::LocalIndex local = engine::kNotCreated + 1; local < locals.size(); ++local) {
      if (locals[local]) fixpoint.add_local(machine.id(), machine.id_of(local));
    }
    for (engine::QueueIndex queue = 0; queue < queues.size(); ++queue) {
      if (!queues[queue]) continue;
      for (const MessageId message : system.queues[slot].word(queue)) {
        fixpoint.add_queued(machine.id(), message);
      }
    }
  }
  return fixpoint.close();
}

}  // namespace plateau::abstraction
