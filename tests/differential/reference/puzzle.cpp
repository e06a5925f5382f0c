#include "tests/differential/reference/puzzle.h"

#include <algorithm>
#include <utility>

#include "tests/differential/reference/builder.h"
#include "tests/differential/reference/order_puzzle.h"
#include "tests/differential/reference/schedule_puzzle.h"

namespace plateau::reference {
namespace {

constexpr int kEvents = 3;

struct Letter {
  int event = 0;
  int value = 0;
};

// One step towards the bug: the message to take next, while one event may be deferred.
struct Tumbler {
  Letter letter;
  std::optional<int> deferred;
};

class Puzzle : Builder {
 public:
  explicit Puzzle(std::uint64_t seed) : Builder(seed) { program_.events.resize(kEvents); }

  Program generate() && {
    const int kind = random_.weighted({35, 62, 3});
    if (kind == 0) write_long_queue();
    if (kind == 1) write_race();
    if (kind == 2) write_shortcuts();
    return std::move(program_);
  }

 private:
  // Main sends a word with a gate event at or near its end, which the receiver takes first.
  void write_long_queue() {
    constexpr int kGate = kEvents - 1;
    if (random_.percent(40)) program_.events[0].payload = Event::Integer;
    Block code = {create(1)};
    std::vector<Letter> queue(random_.between(3, 7));
    for (Letter& letter : queue) {
      letter.event = random_.below(kGate);
      if (program_.payload_of(letter.event) == Event::Integer) letter.value = random_.below(2);
      code.push_back(send(1, letter));
    }
    const int after_gate = random_.weighted({3, 2, 1});
    code.insert(code.end() - after_gate, send(1, {kGate}));
    program_.machines.push_back({.states = {ignoring(std::move(code))}});

    std::vector<Tumbler> tumblers = {{{kGate}}};
    const std::vector<Tumbler> rest = draw_way_through(std::move(queue));
    tumblers.insert(tumblers.end(), rest.begin(), rest.end());
    // Sends after the gate race with dequeues. An invariant can see that, unless a bug hides it.
    Machine& receiver = program_.machines.emplace_back(lock(tumblers, after_gate == 0));
    if (after_gate == 0 && random_.percent(30))
      receiver.states[tumblers.size()].entry = {wait_forever()};
    for (int event = 0; event < kGate; ++event) {
      receiver.states[0].handlers[event] = {program_.parts++, event, Handler::Defer};
    }
  }

  std::vector<Tumbler> draw_way_through(std::vector<Letter> queue) {
    std::vector<Tumbler> tumblers;
    const bool defers = random_.percent(50);
    while (!queue.empty()) {
      auto taken = std::find_if(queue.begin(), queue.end(),
                                [&](Letter letter) { return letter.event != queue[0].event; });
      const bool skips_head = defers && taken != queue.end() && random_.percent(65);
      if (!skips_head) taken = queue.begin();
      tumblers.push_back({*taken, skips_head ? std::optional(queue[0].event) : std::nullopt});
      queue.erase(taken);
    }
    if (random_.percent(50)) tumblers.push_back({{kNullEvent}});
    return tumblers;
  }

  // Main walks a chain of sends, and fails at its end if a queue with an assumed limit has room.
  // Shortcuts reach every link at a small bound, but use up the room, so only counts tell them
  // apart.
  void write_shortcuts() {
    const int links = random_.between(5, 8);
    Machine main = {.states = {ignoring({create(1), create(2), send(1, {0})})}};
    for (int link = 1; link <= links; ++link) {
      Statement shortcut = make(Statement::If);
      shortcut.condition = {Condition::Coin};
      shortcut.body = {send(1, {0}), send(2, {1}), jump(link + 1)};
      main.states[0].entry.push_back(std::move(shortcut));
      main.states.push_back(ignoring({send(2, {1}), jump(link + 1)}));
    }
    main.states[0].entry.push_back(jump(1));
    main.states.push_back(ignoring({send(1, {0}), make(Statement::Assert)}));
    program_.machines = {std::move(main), hoarder(), hoarder()};
    (random_.percent(50) ? program_.machines[1].limit : program_.events[0].limit) =
        Limit{program_.parts++, 2, false};
  }

  Machine hoarder() { return {.states = {reacting(Handler::Defer)}}; }

  // Main and up to two others run short scripts. The first machine, or a monitor, judges the
  // order.
  void write_race() {
    const int types = random_.between(2, kMaxMachines);
    const bool has_late_machine = types == kMaxMachines && random_.percent(60);
    const int judge = random_.weighted({50, types > 2 ? 30 : 0, 25});
    announces_ = judge == 1;
    program_.machines.resize(types);
    for (int type = 0; type < types; ++type) {
      Block code;
      for (int child = 1; type == 0 && child < types - (has_late_machine ? 1 : 0); ++child) {
        code.push_back(create(child));
      }
      if (type == 2 && has_late_machine) {
        code.push_back(create(3));
      } else if (type != 1) {
        add_script(code, type, types == 2 ? 3 : 2);
      }
      program_.machines[type] = actor(std::move(code), type > 0 && random_.percent(60));
    }
    program_.machines[1] = judge == 0 ? lock(draw_order(true), random_.percent(85))
                                      : sink(judge == 2 && random_.percent(60));
    if (judge == 1) {
      program_.machines.push_back(lock(draw_order(false), true));
      program_.machines.back().observes = {0, 1, 2};
    }
    if (random_.percent(15)) add_endless_echo();
  }

  void add_script(Block& code, int type, int most) {
    for (int left = random_.between(1, most); left > 0; --left) {
      const Letter letter = {random_.below(kEvents)};
      sent_.push_back(letter);
      code.push_back(send(type == 0 && announces_ ? 2 : 1, letter));
      if (announces_ && random_.percent(50)) code.back().kind = Statement::Announce;
    }
  }

  // No reduction hurries a machine that waits for null.
  Machine actor(Block code, bool waits_for_null) {
    if (!waits_for_null) return {.states = {ignoring(std::move(code))}};
    State asleep = ignoring({});
    asleep.handlers.push_back(on(kNullEvent, {jump(1)}));
    return {.states = {std::move(asleep), ignoring(std::move(code))}};
  }

  // With a limit, the bug is an overflow before the machine gets to dequeue or to halt.
  Machine sink(bool has_limit) {
    Machine machine = {.states = {ignoring({})}};
    if (random_.percent(50)) machine.states[0].entry = {make(Statement::Halt)};
    if (!has_limit) return machine;
    (random_.percent(50) ? machine.limit : program_.events[sent_[0].event].limit) =
        Limit{program_.parts++, 1, true};
    return machine;
  }

  std::vector<Tumbler> draw_order(bool may_time_out) {
    std::vector<Tumbler> tumblers;
    for (int left = random_.between(1, 2); left > 0 && !sent_.empty(); --left) {
      if (may_time_out && random_.percent(30)) tumblers.push_back({{kNullEvent}});
      const auto letter = sent_.begin() + random_.below(static_cast<int>(sent_.size()));
      tumblers.push_back({*letter});
      sent_.erase(letter);
    }
    return tumblers;
  }

  // Main keeps itself busy forever, which must not starve the others.
  void add_endless_echo() {
    State& state = program_.machines[0].states[0];
    Statement remember = make(Statement::Assign);
    remember.variable = kReferences;
    remember.value = {Expression::Variable, kSelf};
    state.entry.push_back(std::move(remember));
    state.entry.push_back(send(0, {0}));
    state.handlers[0] = on(0, {send(0, {0})});
  }

  // A state for each tumbler, then one for having opened, and one for having taken a wrong message.
  Machine lock(const std::vector<Tumbler>& tumblers, bool fails_when_open) {
    const int jammed = static_cast<int>(tumblers.size()) + 1;
    Machine machine;
    for (const auto& [letter, deferred] : tumblers) {
      State state;
      for (int event = 0; event < kEvents; ++event) {
        state.handlers.push_back(on(event, {jump(jammed)}));
      }
      if (deferred) state.handlers[*deferred] = {program_.parts++, *deferred, Handler::Defer};
      Statement turn = jump(static_cast<int>(machine.states.size()) + 1);
      if (letter.event == kNullEvent) {
        state.handlers.push_back(on(kNullEvent, {std::move(turn)}));
      } else {
        state.handlers[letter.event].body = turn_if_value_fits(letter, std::move(turn), jammed);
      }
      machine.states.push_back(std::move(state));
    }
    machine.states.push_back(ignoring(fails_when_open ? Block{make(Statement::Assert)} : Block{}));
    machine.states.push_back(ignoring({}));
    return machine;
  }

  Block turn_if_value_fits(Letter letter, Statement turn, int jammed) {
    if (program_.payload_of(letter.event) == Event::None) return {std::move(turn)};
    Statement test = make(Statement::If);
    test.condition = {Condition::Equal, kPayload, letter.value};
    test.body = {std::move(turn)};
    return {std::move(test), jump(jammed)};
  }

  // A deadlock, for a puzzle sends no `halt`.
  Statement wait_forever() {
    Statement receive = make(Statement::Receive);
    receive.cases = {on(kHaltEvent, {})};
    return receive;
  }

  Statement send(int type, Letter letter) {
    return send_to(kReferences + type, letter.event, {.number = letter.value});
  }

  std::vector<Letter> sent_;  // By the actors of a race.
  bool announces_ = false;
};

}  // namespace

Program generate_puzzle(std::uint64_t seed) {
  if (seed % 10 == 0) return generate_order_puzzle(seed);
  return seed % 2 == 0 ? Puzzle(seed).generate() : generate_schedule_puzzle(seed);
}

}  // namespace plateau::reference
