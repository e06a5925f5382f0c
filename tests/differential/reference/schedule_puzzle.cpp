#include "tests/differential/reference/schedule_puzzle.h"

#include <algorithm>
#include <array>
#include <utility>

#include "tests/differential/reference/builder.h"

namespace plateau::reference {
namespace {

// Each send and announcement has an event of its own, after these.
constexpr int kAgain = 0;
constexpr int kDone = 1;
constexpr int kFirstSite = 2;
constexpr int kMostSites = 8;
constexpr int kNoCause = -1;

// The states of an actor.
constexpr int kAsleep = 0;
constexpr int kActing = 1;
constexpr int kCalledOff = 2;

struct Actor {
  std::vector<int> known;  // The types of machine that it can send to by now.
  bool sleeps = false;     // It acts only on `null`, and a message may call it off.
  Block prologue;
  Block script;
  std::vector<Handler> handlers;
};

class SchedulePuzzle : Builder {
 public:
  explicit SchedulePuzzle(std::uint64_t seed) : Builder(seed), types_(random_.between(2, 4)) {}

  Program generate() && {
    const int kind = random_.weighted({48, 24, 20, 8});
    const bool repeats = kind == 2;
    if (kind == 0) write_script(0, kNoCause);
    if (kind == 1 || repeats) write_writers(repeats);
    if (kind == 3) write_late_timeout();
    const bool is_trap = !repeats && random_.percent(25);
    if (is_trap) keep_busy(actors_[0]);
    cuts_off_ = kind == 0 && !is_trap && random_.percent(25);
    if (cuts_off_) plant_failure();
    program_.events.resize(kFirstSite + causes_.size());
    for (int type = 0; type < born_; ++type) add_machine(std::move(actors_[type]));
    Machine lock =
        make_lock(draw_order(kind == 0 ? random_.between(2, 6) : random_.between(4, 7)), repeats);
    open(lock, repeats, is_trap);
    program_.machines.push_back(std::move(lock));
    return std::move(program_);
  }

 private:
  // Anything: announcements, sends and creations in any order.
  void write_script(int type, int cause) {
    Block code;
    for (int left = random_.between(type == 0 ? 2 : 1, 3); left > 0; --left) {
      const bool must_create = born_ == 1 && left == 1;
      if (must_create || (born_ < types_ && random_.percent(type == 0 ? 45 : 20))) {
        const int child = add_creation(code, type);
        actors_[child].sleeps = random_.percent(35);
        write_script(child, cause);
        add_actions(code, type, cause, random_.between(must_create ? 1 : 0, 2));
      } else {
        add_actions(code, type, cause, 1);
      }
    }
    if (causes_.empty()) add_announcement(code, cause);
    actors_[type].script = std::move(code);
  }

  // Machines race for the queue of the first, which announces what it takes. If they repeat, each
  // waits for an answer, so that the states are few.
  void write_writers(bool repeats) {
    Block& creations = actors_[0].prologue;
    while (born_ < (types_ == 2 ? 3 : 4)) add_creation(creations, 0);
    for (int type = born_ - 2; type < born_; ++type) {
      const int writer = type == 1 ? 0 : type;
      Block& code = actors_[writer].script;
      int cause = kNoCause;
      if (random_.percent(15)) add_announcement(code, cause);
      cause = add_site(cause);
      code.push_back(send(kReferences + 1, cause));
      Handler handler = on(cause, {});
      int effect = cause;
      add_announcement(handler.body, effect);
      if (random_.percent(20)) add_announcement(code, cause);
      if (repeats) {
        program_.events.resize(kFirstSite + causes_.size());
        program_.events[handler.event].payload = Event::Reference;
        handler.body.push_back(send(kPayload, kDone));
        code.push_back({.kind = Statement::Receive, .id = next_id(), .cases = {on(kDone, {})}});
        code.push_back(jump(kActing));
      }
      actors_[1].handlers.push_back(std::move(handler));
    }
  }

  // A machine may have found its queue empty, and yet act after the message that calls it off.
  void write_late_timeout() {
    Block& code = actors_[0].script;
    Actor& sleeper = actors_[add_creation(code, 0)];
    sleeper.sleeps = true;
    int cause = add_site(kNoCause);
    code.push_back(send(kReferences + 1, cause));
    sleeper.handlers.push_back(on(cause, {}));
    add_announcement(code, cause);
    cause = kNoCause;
    add_announcement(sleeper.script, cause);
    add_actions(sleeper.script, 1, cause, random_.below(2));
  }

  int add_creation(Block& code, int creator) {
    const int child = born_++;
    actors_[child].known = actors_[creator].known;
    actors_[child].known.push_back(creator);
    actors_[creator].known.push_back(child);
    code.push_back(create(child));
    return child;
  }

  void add_actions(Block& code, int type, int& cause, int count) {
    for (; count > 0 && causes_.size() < kMostSites; --count) {
      if (actors_[type].known.empty() || random_.percent(55)) {
        add_announcement(code, cause);
        continue;
      }
      const int target = random_.one_of(actors_[type].known);
      cause = add_site(cause);
      code.push_back(send(kReferences + target, cause));
      Handler handler = on(cause, {});
      int effect = cause;
      add_actions(handler.body, target, effect, random_.weighted({4, 5, 1}));
      actors_[target].handlers.push_back(std::move(handler));
    }
  }

  void add_announcement(Block& code, int& cause) {
    cause = add_site(cause);
    Statement statement = {.kind = Statement::Announce, .id = next_id(), .event = cause};
    if (random_.percent(25)) {
      statement = {.kind = random_.percent(70) ? Statement::If : Statement::While,
                   .id = next_id(),
                   .condition = {Condition::Coin},
                   .body = {std::move(statement)}};
    }
    code.push_back(std::move(statement));
  }

  int add_site(int cause) {
    causes_.push_back(cause);
    return kFirstSite + static_cast<int>(causes_.size()) - 1;
  }

  // The bug is in a machine, which gets there only if the monitor has not cut off the run.
  void plant_failure() {
    Actor& actor = actors_[random_.between(1, born_ - 1)];
    const bool is_in_handler = !actor.handlers.empty() && random_.percent(50);
    Block& code = is_in_handler ? actor.handlers.front().body : actor.script;
    code.insert(random_.percent(60) ? code.begin() : code.end(),
                {.kind = Statement::Assert, .id = next_id()});
  }

  // No run ends, so that staying hot is no error by itself.
  void keep_busy(Actor& actor) {
    actor.script.push_back(send(kSelf, kAgain));
    actor.handlers.push_back(on(kAgain, {send(kSelf, kAgain)}));
  }

  void add_machine(Actor actor) {
    std::vector<State> states = {reacting(Handler::Defer), reacting(Handler::Ignore),
                                 reacting(Handler::Ignore)};
    states[kAsleep].entry = std::move(actor.prologue);
    states[kActing].entry = std::move(actor.script);
    for (const Handler& handler : actor.handlers) {
      states[kActing].handlers[handler.event] = handler;
      if (actor.sleeps && random_.percent(70)) {
        states[kAsleep].handlers[handler.event] = on(handler.event, {jump(kCalledOff)});
      }
    }
    if (actor.sleeps) {
      states[kAsleep].handlers.push_back(on(kNullEvent, {jump(kActing)}));
    } else {
      states[kAsleep].entry.push_back(jump(kActing));
    }
    program_.machines.push_back({.states = std::move(states)});
  }

  // Some of the sites, each after its cause.
  std::vector<int> draw_order(int kept) {
    std::vector<int> order;
    for (std::vector<int> ready = effects_of(kNoCause); !ready.empty();) {
      order.push_back(random_.one_of(ready));
      std::erase(ready, order.back());
      for (const int effect : effects_of(order.back())) ready.push_back(effect);
    }
    while (std::cmp_greater(order.size(), kept)) {
      order.erase(order.begin() + random_.below(static_cast<int>(order.size())));
    }
    return order;
  }

  std::vector<int> effects_of(int cause) const {
    std::vector<int> effects;
    for (int site = 0; std::cmp_less(site, causes_.size()); ++site) {
      if (causes_[site] == cause) effects.push_back(kFirstSite + site);
    }
    return effects;
  }

  // A state for each event of the order, then one for having opened, and one for having jammed.
  Machine make_lock(const std::vector<int>& order, bool starts_over) {
    const int length = static_cast<int>(order.size());
    Machine lock = {.states = std::vector<State>(order.size() + 2), .observes = order};
    for (int index = 0; index < length + 2; ++index) {
      for (const int event : order) {
        int next = starts_over ? 0 : length + 1;
        if (index >= length) next = index;
        if (index < length && event == order[index]) next = index + 1;
        lock.states[index].handlers.push_back(on(event, {jump(next)}));
      }
    }
    return lock;
  }

  void open(Machine& lock, bool cools, bool is_trap) {
    const std::size_t length = lock.observes.size();
    State& opened = lock.states[length];
    if (cools) {
      for (std::size_t index = 0; index < length; ++index) lock.states[index].hot = next_id();
      opened.is_cold = random_.percent(70);
      opened.entry = {jump(0)};
    } else if (is_trap) {
      opened.hot = next_id();
    } else if (cuts_off_) {
      lock.states[random_.between(1, static_cast<int>(length))].entry = {
          {.kind = Statement::Assume, .id = next_id()}};
    } else {
      opened.entry = {{.kind = Statement::Assert, .id = next_id()}};
    }
  }

  // The payload, if the event has one, is the sender.
  Statement send(int variable, int event) {
    return send_to(variable, event, {Expression::Variable, kSelf});
  }

  int types_;
  int born_ = 1;
  bool cuts_off_ = false;
  std::array<Actor, kMaxMachines> actors_;
  std::vector<int> causes_;  // For each site: the event of the one that must come before it.
};

}  // namespace

Program generate_schedule_puzzle(std::uint64_t seed) {
  return SchedulePuzzle(seed).generate();
}

}  // namespace plateau::reference
