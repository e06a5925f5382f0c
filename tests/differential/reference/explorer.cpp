#include "tests/differential/reference/explorer.h"

#include <absl/container/flat_hash_map.h>
#include <absl/strings/string_view.h>

#include <algorithm>
#include <deque>
#include <type_traits>
#include <utility>

#include "tests/differential/reference/atomic_run.h"

namespace plateau::reference {
namespace {

// Unused messages are zero.
struct Queue {
  std::uint16_t length = 0;
  std::array<Message, kLongestQueue> messages = {};
};

struct World {
  Monitors monitors;
  std::array<Instance, kMaxMachines> machines;  // In order of creation.
  std::array<Queue, kMaxMachines> queues;

  int machine_count() const {
    return static_cast<int>(std::ranges::count_if(
        machines, [](const Instance& machine) { return machine.variables[kSelf] != 0; }));
  }
};
static_assert(std::has_unique_object_representations_v<World>);

// Only P 1 has limits, so a program with one is read in that dialect.
bool is_p1(const Program& program) {
  const auto has_limit = [](const auto& part) { return part.limit.has_value(); };
  return std::any_of(program.events.begin(), program.events.end(), has_limit) ||
         std::any_of(program.machines.begin(), program.machines.end(), has_limit);
}

class Explorer {
 public:
  explicit Explorer(const Program& program) : program_(program), chart_(program) {
    result_.queues.resize(program.machines.size());
    for (int type = 0; std::cmp_less(type, program.machines.size()); ++type) {
      if (program.machines[type].is_monitor()) monitor_types_.push_back(type);
      for (const State& state : program.machines[type].states) {
        if (state.hot) result_.has_hot_states = true;
      }
    }
  }

  Exploration explore(Reach reach) && {
    try {
      start();
      for (; bound_ <= reach.bound && finish_bound(reach.states); ++bound_) {
        result_.clean_bound = bound_;
        result_.exhausted = blocked_.empty();
        if (result_.exhausted) break;
      }
    } catch (const Failure& failure) {
      result_.bug = {bound_, failure.culprit};
    }
    if (result_.has_hot_states) find_traps();
    return std::move(result_);
  }

 private:
  void start() {
    World world;
    for (std::size_t index = 0; index < monitor_types_.size(); ++index) {
      world.monitors[index].place = start_of(monitor_types_[index]);
      run_monitor(chart_, world.monitors[index]);
    }
    add_machine(world, {});
    add(world);
  }

  bool finish_bound(std::size_t most_states) {
    for (const std::uint32_t index : std::exchange(blocked_, {})) expand(index);
    for (; expanded_ < worlds_.size(); ++expanded_) {
      if (worlds_.size() > most_states) return false;
      expand(expanded_);
    }
    return true;
  }

  void find_traps() {
    Traps& traps = result_.traps = std::move(graph_).find_traps();
    if (!traps.unexcused) return;
    const Instance& monitor = worlds_[traps.unexcused->state].monitors[traps.unexcused->monitor];
    traps.culprit = *chart_[monitor.place].state->hot;
  }

  void expand(std::uint32_t index) {
    const World& world = worlds_[index];
    source_ = index;
    marks_ = 0;
    bool has_ended = true;
    for (int who = 0, count = world.machine_count(); who < count; ++who) {
      if (!is_idle_after_trying(world, who)) has_ended = false;
    }
    if (has_ended) check_ending(world);
    if ((marks_ & CoolingGraph::kUnexplored) != 0) blocked_.push_back(index);
    if ((marks_ & CoolingGraph::kAssumed) != 0) result_.met_assumption = true;
    graph_.note_expansion(index, marks_);
  }

  // Adds the machine's successors. One that is held up by the bound or an assumption is not idle.
  bool is_idle_after_trying(const World& world, int who) {
    const int at = world.machines[who].place;
    if (at == Flowchart::kHalted) return true;
    const Statement* statement = chart_[at].statement;
    if (at == Flowchart::kStuck) {
      marks_ |= CoolingGraph::kAssumed;
    } else if (world.machines[who].is_paused) {
      resume(world, who, at);
    } else if (at == Flowchart::kHalting ||
               (statement != nullptr && statement->kind == Statement::Halt)) {
      halt(world, who);
    } else if (statement == nullptr || statement->kind == Statement::Receive) {
      return !dequeue(world, who) && !take_null(world, who);
    } else if (statement->kind == Statement::Create) {
      create(world, who, *statement);
    } else {
      enqueue(world, who, *statement);
    }
    return false;
  }

  void check_ending(const World& world) const {
    for (const Instance& monitor : world.monitors) {
      if (chart_[monitor.place].is_hot()) throw Failure{*chart_[monitor.place].state->hot};
    }
    for (const Instance& machine : world.machines) {
      if (const Statement* receive = chart_[machine.place].statement) throw Failure{receive->id};
    }
  }

  void halt(World world, int who) {
    Instance& machine = world.machines[who];
    machine = {.place = Flowchart::kHalted, .type = machine.type};
    machine.variables[kSelf] = static_cast<std::uint8_t>(who + 1);
    world.queues[who] = {};
    add(world);
  }

  // The creator runs on before the new machine can start.
  void create(World world, int who, const Statement& statement) {
    const int born = add_machine(world, {statement.index, statement.through_interface});
    Instance& creator = world.machines[who];
    Instance& child = world.machines[born];
    std::copy_n(&creator.variables[kReferences], kMaxMachines, &child.variables[kReferences]);
    child.variables[kReferences + creator.type] = creator.variables[kSelf];
    creator.variables[statement.variable] = child.variables[kSelf];
    const AtomicRun run = run_from(world, who, chart_[creator.place].next);
    if (run.ends.empty()) check_birth(chart_, child);
    for (const Situation& end : run.ends) {
      creator = end.machine;
      world.monitors = end.monitors;
      pause(world, born);
    }
  }

  void enqueue(World world, int who, const Statement& statement) {
    Instance& sender = world.machines[who];
    const Message message = {static_cast<std::uint8_t>(statement.event),
                             std::exchange(sender.variables[kOutgoing], std::uint8_t{0})};
    const int target = sender.variables[statement.variable] - 1;
    if (world.machines[target].place != Flowchart::kHalted) {
      if (!append(world.queues[target], world.machines[target].type, message)) return;
      note_queue(world, target);
    }
    resume(world, who, chart_[sender.place].next);
  }

  bool append(Queue& queue, int type, Message message) {
    std::vector<Limit> exceeded;
    const auto check = [&](const std::optional<Limit>& limit, std::ptrdiff_t present) {
      if (limit && present >= limit->most) exceeded.push_back(*limit);
    };
    check(program_.machines[type].limit, queue.length);
    if (message.event != kHaltEvent) {
      check(program_.events[message.event].limit,
            std::count_if(queue.messages.begin(), queue.messages.begin() + queue.length,
                          [&](Message queued) { return queued.event == message.event; }));
    }
    for (const Limit& limit : exceeded) {
      if (limit.asserted) continue;
      marks_ |= CoolingGraph::kAssumed;
      return false;
    }
    if (queue.length == bound_) {
      marks_ |= CoolingGraph::kUnexplored;
      return false;
    }
    if (!exceeded.empty()) throw Failure{exceeded.front().id};
    queue.messages[queue.length++] = message;
    return true;
  }

  bool dequeue(World world, int who) {
    Instance& machine = world.machines[who];
    Queue& queue = world.queues[who];
    const Place& place = chart_[machine.place];
    for (int position = 0; position < queue.length; ++position) {
      const Message message = queue.messages[position];
      const Place::Branch* branch = place.branch_for(message.event);
      const bool interrupts = message.event == kHaltEvent && halt_ends_receive_;
      if (branch == nullptr ? place.statement != nullptr && !interrupts
                            : branch->handler->action == Handler::Defer)
        continue;
      std::shift_left(queue.messages.begin() + position, queue.messages.end(), 1);
      queue.messages.back() = {};
      --queue.length;
      note_queue(world, who);
      if (branch == nullptr) {
        machine.place = Flowchart::kHalting;  // A state lists every event but `halt`.
      } else {
        enter(chart_, machine, *branch, message);
      }
      pause(world, who);
      return true;
    }
    return false;
  }

  // Messages may arrive between finding none and running the handler.
  bool take_null(World world, int who) {
    const Place::Branch* branch = chart_[world.machines[who].place].branch_for(kNullEvent);
    if (branch == nullptr) return false;
    world.machines[who].place = static_cast<std::uint16_t>(branch->next);
    pause(world, who);
    return true;
  }

  // Others may move before the machine's code. If no monitor sees that code, it touches nothing
  // but the machine, so it runs at once.
  void pause(World world, int who) {
    Instance& machine = world.machines[who];
    machine.is_paused = false;
    const AtomicRun run = run_atomically(chart_, {machine, world.monitors});
    if (run.is_observed) {
      machine.is_paused = true;
      add(world);
    } else {
      add_ends(world, who, run);
    }
  }

  void resume(const World& world, int who, int place) {
    add_ends(world, who, run_from(world, who, place));
  }

  AtomicRun run_from(const World& world, int who, int place) {
    Instance machine = world.machines[who];
    machine.place = static_cast<std::uint16_t>(place);
    machine.is_paused = false;
    AtomicRun run = run_atomically(chart_, {machine, world.monitors});
    marks_ |= run.cooled | (run.is_cut_off ? CoolingGraph::kAssumed : 0);
    return run;
  }

  void add_ends(World world, int who, const AtomicRun& run) {
    for (const Situation& end : run.ends) {
      world.machines[who] = end.machine;
      world.monitors = end.monitors;
      add(world);
    }
  }

  int add_machine(World& world, Binding binding) {
    const int slot = world.machine_count();
    Instance& machine = world.machines.at(slot);
    machine = {.place = start_of(binding.type),
               .watchers = watchers_of(binding),
               .type = static_cast<std::uint8_t>(binding.type),
               .is_paused = true};
    machine.variables[kSelf] = static_cast<std::uint8_t>(slot + 1);
    note_queue(world, slot);
    return slot;
  }

  std::uint16_t watchers_of(Binding binding) const {
    const std::vector<Binding>& bindings = program_.bindings;
    const auto position = std::find(bindings.begin(), bindings.end(), binding) - bindings.begin();
    unsigned watchers = 0;
    for (std::size_t index = 0; index < monitor_types_.size(); ++index) {
      const int watched = program_.machines[monitor_types_[index]].watched_bindings;
      if (bindings.empty() || position < watched) watchers |= 1U << index;
    }
    return static_cast<std::uint16_t>(watchers);
  }

  std::uint16_t start_of(int type) const {
    return static_cast<std::uint16_t>(chart_.start_of(type));
  }

  void note_queue(const World& world, int who) {
    const Queue& queue = world.queues[who];
    events_.clear();
    for (int i = 0; i < queue.length; ++i) events_.push_back(queue.messages[i].event);
    result_.queues[world.machines[who].type].try_emplace(events_, bound_);
  }

  void add(const World& world) {
    const auto number = static_cast<std::uint32_t>(worlds_.size());
    const World& kept = worlds_.emplace_back(world);
    const auto [entry, is_new] =
        numbers_.try_emplace({reinterpret_cast<const char*>(&kept), sizeof kept}, number);
    if (result_.has_hot_states) graph_.add_step(source_, entry->second);
    if (!is_new) {
      worlds_.pop_back();
      return;
    }
    unsigned cool = 0;
    for (unsigned index = 0; index < world.monitors.size(); ++index) {
      if (!chart_[world.monitors[index].place].is_hot()) cool |= 1U << index;
    }
    graph_.add_state(bound_, cool);
  }

  const Program& program_;
  Flowchart chart_;
  bool halt_ends_receive_ = !is_p1(program_);  // In P 1, it waits in the queue.
  std::vector<int> monitor_types_;
  int bound_ = 1;
  std::deque<World> worlds_;  // In order of discovery.
  absl::flat_hash_map<absl::string_view, std::uint32_t> numbers_;
  CoolingGraph graph_;
  std::uint32_t expanded_ = 0;
  std::vector<std::uint32_t> blocked_;  // The worlds in which the bound stopped a send.
  std::uint32_t source_ = 0;            // The world being expanded.
  unsigned marks_ = 0;                  // What its steps have shown.
  std::vector<int> events_;             // Scratch.
  Exploration result_;
};

}  // namespace

Exploration explore(const Program& program, Reach reach) {
  return Explorer(program).explore(reach);
}

}  // namespace plateau::reference
