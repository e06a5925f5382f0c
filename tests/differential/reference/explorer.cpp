#include "tests/differential/reference/explorer.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <deque>
#include <string_view>
#include <type_traits>
#include <utility>

#include "tests/differential/reference/local_code.h"

namespace plateau::reference {
namespace {

// The monitors, and then the machines in order of creation.
using World = std::array<Instance, kMaxMonitors + kMaxMachines>;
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
    return std::move(result_);
  }

 private:
  void start() {
    World world;
    for (int type = 0; std::cmp_less(type, program_.machines.size()); ++type) {
      if (!program_.machines[type].is_monitor()) continue;
      const int monitor = add_instance(world, type);
      world[monitor] = run_local_code(chart_, world[monitor]).front();
    }
    first_machine_ = add_instance(world, 0);
    resume(world, first_machine_, chart_.start_of(0));
  }

  bool finish_bound(std::size_t most_states) {
    for (const std::size_t index : std::exchange(blocked_, {})) expand(index);
    for (; expanded_ < worlds_.size(); ++expanded_) {
      if (worlds_.size() > most_states) return false;
      expand(expanded_);
    }
    return true;
  }

  void expand(std::size_t index) {
    const World& world = worlds_[index];
    is_blocked_ = false;
    bool has_ended = true;
    for (int who = first_machine_; std::cmp_less(who, world.size()) && world[who].self != 0;
         ++who) {
      if (!is_idle_after_trying(world, who)) has_ended = false;
    }
    if (is_blocked_) blocked_.push_back(index);
    if (has_ended) check_ending(world);
  }

  // Adds the machine's successors. One that is held up by the bound or an assumption is not idle.
  bool is_idle_after_trying(const World& world, int who) {
    const int at = world[who].place;
    if (at == Flowchart::kHalted) return true;
    if (at == Flowchart::kStuck) return false;
    const Statement* statement = chart_[at].statement;
    if (at == Flowchart::kHalting || (statement != nullptr && statement->kind == Statement::Halt)) {
      halt(world, who);
    } else if (statement == nullptr || statement->kind == Statement::Receive) {
      return !dequeue(world, who) && !take_null(world, who);
    } else if (statement->kind == Statement::Create) {
      create(world, who, *statement);
    } else {
      for (const std::uint8_t value : values_of(*statement, world[who])) {
        emit(world, who, *statement, {static_cast<std::uint8_t>(statement->event), value});
      }
    }
    return false;
  }

  void check_ending(const World& world) const {
    for (const Instance& instance : world) {
      const Place& place = chart_[instance.place];
      if (place.statement != nullptr) throw Failure{place.statement->id};  // In `receive`.
      if (place.state != nullptr && place.state->hot) throw Failure{*place.state->hot};
    }
  }

  void halt(World world, int who) {
    world[who] = {.place = Flowchart::kHalted, .type = world[who].type, .self = world[who].self};
    add(world);
  }

  void create(World world, int who, const Statement& statement) {
    const int child = add_instance(world, statement.index);
    std::copy_n(&world[who].variables[kReferences], kMaxMachines,
                &world[child].variables[kReferences]);
    world[child].variables[kReferences + world[who].type] = world[who].self;
    world[who].variables[statement.variable] = world[child].self;
    for (const Instance& started : run_local_code(chart_, world[child])) {
      world[child] = started;
      resume(world, who, chart_[world[who].place].next);
    }
  }

  // A send or an announcement.
  void emit(World world, int who, const Statement& statement, Message message) {
    const int target = world[who].variables[statement.variable] - 1;
    const bool is_queued =
        statement.kind == Statement::Send && world[target].place != Flowchart::kHalted;
    if (is_queued && !append(world[target], message)) return;
    for (int monitor = 0; monitor < first_machine_; ++monitor) {
      if (!observe(world[monitor], message)) return;
    }
    if (is_queued) note_queue(world[target]);
    resume(world, who, chart_[world[who].place].next);
  }

  bool append(Instance& target, Message message) {
    std::vector<Limit> exceeded;
    const auto check = [&](const std::optional<Limit>& limit, std::ptrdiff_t present) {
      if (limit && present >= limit->most) exceeded.push_back(*limit);
    };
    check(program_.machines[target.type].limit, target.length);
    if (message.event != kHaltEvent) {
      check(program_.events[message.event].limit,
            std::count_if(target.queue.begin(), target.queue.begin() + target.length,
                          [&](Message queued) { return queued.event == message.event; }));
    }
    for (const Limit& limit : exceeded) {
      if (!limit.asserted) return false;
    }
    if (target.length == bound_) {
      is_blocked_ = true;
      return false;
    }
    if (!exceeded.empty()) throw Failure{exceeded.front().id};
    target.queue[target.length++] = message;
    return true;
  }

  // False if the monitor assumes that this does not happen.
  bool observe(Instance& monitor, Message message) const {
    const Place::Branch* branch = branch_for(monitor, message.event);
    if (branch == nullptr) return true;
    enter(monitor, *branch, message);
    monitor = run_local_code(chart_, monitor).front();
    return monitor.place != Flowchart::kStuck;
  }

  bool dequeue(World world, int who) {
    Instance& instance = world[who];
    const bool in_receive = chart_[instance.place].statement != nullptr;
    for (int position = 0; position < instance.length; ++position) {
      const Message message = instance.queue[position];
      const Place::Branch* branch = branch_for(instance, message.event);
      const bool interrupts = message.event == kHaltEvent && halt_ends_receive_;
      if (branch == nullptr ? in_receive && !interrupts : branch->handler->action == Handler::Defer)
        continue;
      std::shift_left(instance.queue.begin() + position, instance.queue.end(), 1);
      instance.queue.back() = {};
      --instance.length;
      note_queue(instance);
      if (branch == nullptr) {
        instance.place = Flowchart::kHalting;  // A state lists every event but `halt`.
      } else {
        enter(instance, *branch, message);
      }
      resume(world, who, instance.place);
      return true;
    }
    return false;
  }

  bool take_null(const World& world, int who) {
    const Place::Branch* branch = branch_for(world[who], kNullEvent);
    if (branch != nullptr) resume(world, who, branch->next);
    return branch != nullptr;
  }

  const Place::Branch* branch_for(const Instance& instance, int event) const {
    for (const Place::Branch& branch : chart_[instance.place].branches) {
      if (branch.handler->event == event) return &branch;
    }
    return nullptr;
  }

  void enter(Instance& instance, const Place::Branch& branch, Message message) const {
    if (branch.handler->action == Handler::Unhandled) throw Failure{branch.handler->id};
    if (program_.payload_of(message.event) != Event::None) {
      instance.variables[branch.handler->variable] = message.value;
    }
    instance.place = static_cast<std::uint16_t>(branch.next);
  }

  void resume(World world, int who, int place) {
    world[who].place = static_cast<std::uint16_t>(place);
    for (const Instance& instance : run_local_code(chart_, world[who])) {
      world[who] = instance;
      add(world);
    }
  }

  int add_instance(World& world, int type) {
    int slot = 0;
    while (world.at(slot).self != 0) ++slot;
    world[slot] = {.place = static_cast<std::uint16_t>(chart_.start_of(type)),
                   .type = static_cast<std::uint8_t>(type),
                   .self = static_cast<std::uint8_t>(slot + 1)};
    note_queue(world[slot]);
    return slot;
  }

  void note_queue(const Instance& instance) {
    events_.clear();
    for (int i = 0; i < instance.length; ++i) events_.push_back(instance.queue[i].event);
    result_.queues[instance.type].try_emplace(events_, bound_);
  }

  void add(const World& world) {
    const World& kept = worlds_.emplace_back(world);
    if (!seen_.emplace(reinterpret_cast<const char*>(&kept), sizeof kept).second)
      worlds_.pop_back();
  }

  const Program& program_;
  Flowchart chart_;
  bool halt_ends_receive_ = !is_p1(program_);  // In P 1, it waits in the queue.
  int first_machine_ = 0;
  int bound_ = 1;
  std::deque<World> worlds_;  // In order of discovery.
  absl::flat_hash_set<std::string_view> seen_;
  std::size_t expanded_ = 0;
  std::vector<std::size_t> blocked_;  // The worlds in which the bound stopped a send.
  bool is_blocked_ = false;           // Whether it did so in the one being expanded.
  std::vector<int> events_;           // Scratch.
  Exploration result_;
};

}  // namespace

Exploration explore(const Program& program, Reach reach) {
  return Explorer(program).explore(reach);
}

}  // namespace plateau::reference
