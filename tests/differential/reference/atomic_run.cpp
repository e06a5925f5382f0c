#include "tests/differential/reference/atomic_run.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace plateau::reference {
namespace {

void forget_parameter(Instance& instance) {
  instance.variables[kPayload] = instance.variables[kAsker] = 0;
}

class AtomicRunner {
 public:
  explicit AtomicRunner(const Flowchart& chart) : chart_(chart) {}

  AtomicRun run(const Situation& start) && {
    follow(start, kNoJunction);
    for (const Junction& junction : junctions_) {
      if (!junction.can_end) throw Spin{};
    }
    return std::move(run_);
  }

 private:
  // A situation at a `goto` or a `while`, where a loop may close.
  struct Junction {
    Situation situation;
    absl::InlinedVector<int, 2> sources;
    bool can_end = false;
  };
  static constexpr int kNoJunction = -1;

  void follow(Situation situation, int junction) {
    const Statement* statement = chart_[situation.machine.place].statement;
    if (statement == nullptr) forget_parameter(situation.machine);
    if (statement == nullptr || statement->kind == Statement::Create ||
        statement->kind == Statement::Halt || statement->kind == Statement::Receive) {
      run_.ends.push_back(situation);
      note_end(junction);
      return;
    }
    const bool may_loop = statement->kind == Statement::Goto || statement->kind == Statement::While;
    if (may_loop && !pass_junction(situation, junction)) return;
    for (const Instance& machine : run_statement(chart_, situation.machine)) {
      if (statement->kind == Statement::Send || statement->kind == Statement::Announce) {
        emit({machine, situation.monitors}, *statement, junction);
      } else {
        follow({machine, situation.monitors}, junction);
      }
    }
  }

  // P's SendEvent tells the monitors first, and only then lets the scheduler switch.
  void emit(Situation situation, const Statement& statement, int junction) {
    Instance& machine = situation.machine;
    const Message message = {static_cast<std::uint8_t>(statement.event),
                             machine.variables[kOutgoing]};
    if (!tell_monitors(situation, message)) {
      run_.is_cut_off = true;
      note_end(junction);
    } else if (statement.kind == Statement::Send) {
      run_.ends.push_back(situation);
      note_end(junction);
    } else {
      machine.variables[kOutgoing] = 0;
      machine.place = static_cast<std::uint16_t>(chart_[machine.place].next);
      follow(situation, junction);
    }
  }

  // False if one assumes that this does not happen.
  bool tell_monitors(Situation& situation, Message message) {
    for (unsigned index = 0; index < situation.monitors.size(); ++index) {
      if ((situation.machine.watchers & (1U << index)) == 0) continue;
      Instance& monitor = situation.monitors[index];
      const Place::Branch* branch = chart_[monitor.place].branch_for(message.event);
      if (branch == nullptr) continue;
      run_.is_observed = true;
      enter(chart_, monitor, *branch, message);
      if (run_monitor(chart_, monitor)) run_.cooled |= 1U << index;
      if (monitor.place == Flowchart::kStuck) return false;
    }
    return true;
  }

  // Moves `junction` on to this situation. False if it has been here before.
  bool pass_junction(const Situation& situation, int& junction) {
    const auto found = std::find_if(junctions_.begin(), junctions_.end(), [&](const Junction& one) {
      return one.situation == situation;
    });
    const bool is_new = found == junctions_.end();
    const int source = std::exchange(junction, static_cast<int>(found - junctions_.begin()));
    if (is_new) junctions_.emplace_back().situation = situation;
    junctions_[junction].sources.push_back(source);
    if (junctions_[junction].can_end) note_end(source);
    return is_new;
  }

  void note_end(int junction) {
    if (junction == kNoJunction || std::exchange(junctions_[junction].can_end, true)) return;
    for (const int source : junctions_[junction].sources) note_end(source);
  }

  const Flowchart& chart_;
  absl::InlinedVector<Junction, 4> junctions_;
  AtomicRun run_;
};

}  // namespace

AtomicRun run_atomically(const Flowchart& chart, const Situation& start) {
  return AtomicRunner(chart).run(start);
}

void check_birth(const Flowchart& chart, Instance machine) {
  for (std::vector<Instance> earlier; std::ranges::find(earlier, machine) == earlier.end();) {
    const Statement* statement = chart[machine.place].statement;
    if (statement == nullptr || statement->kind < Statement::Assign) return;
    const Expression::Kind value = statement->value.kind;
    const bool chooses = value == Expression::Choose || value == Expression::Pick;
    if (chooses || statement->condition.kind == Condition::Coin) return;
    earlier.push_back(std::exchange(machine, run_statement(chart, machine).front()));
  }
  throw Spin{};
}

bool run_monitor(const Flowchart& chart, Instance& monitor) {
  bool has_cooled = false;
  for (;; monitor = run_statement(chart, monitor).front()) {
    const Place& place = chart[monitor.place];
    if (place.state != nullptr && !place.is_hot()) has_cooled = true;
    if (place.statement == nullptr) break;
  }
  forget_parameter(monitor);
  return has_cooled;
}

}  // namespace plateau::reference
