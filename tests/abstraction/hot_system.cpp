#include "tests/abstraction/hot_system.h"

#include <string>

#include "support/random.h"

namespace plateau::testing {
namespace {

using engine::LocalId;
using engine::MachineId;
using engine::MessageId;
using engine::StepKind;

class HotSystemWriter {
 public:
  explicit HotSystemWriter(std::uint64_t seed)
      : random_(seed),
        is_relay_(seed % 4 >= 2),
        machines_((is_relay_ ? 1 : 2) + random_.below(2)) {}

  TableModel write() && {
    for (MessageId id = 0; id < kMessages; ++id) {
      std::optional<engine::CountLimit> limit;
      if (random_.one_in(12)) limit = {.most = 1 + random_.below(2)};
      model_.add_event("Message" + std::to_string(id), limit);
    }
    heat_ = model_.add_event("Heat");
    chill_ = model_.add_event("Chill");
    for (MachineId id = 0; id < machines_; ++id) is_relay_ ? add_relay(id) : add_worker(id);
    add_watcher();
    add_sceptic();
    const LocalId busy = model_.running();
    model_.add_step(busy, {.next = busy});
    model_.add_machine("Bystander", busy);
    return std::move(model_);
  }

 private:
  static constexpr MessageId kMessages = 3;

  engine::Step announcement(MessageId message, LocalId next) const {
    return {.kind = StepKind::Announce,
            .next = next,
            .message = message,
            .monitors = {machines_, machines_ + 1}};
  }

  void add_worker(MachineId id) {
    std::vector<LocalId> states{model_.waiting()};
    for (std::uint32_t more = 2 + random_.below(3); more > 0; --more) {
      states.push_back(random_.one_in(3) ? model_.waiting() : model_.running());
    }
    const auto any = [&] { return states[random_.below(states.size())]; };
    bool wakes = false;
    for (const LocalId state : states) {
      if (model_.local(state).status == engine::Status::Running) {
        for (int left = random_.one_in(4) ? 2 : 1; left > 0; --left) add_move(state, any());
        continue;
      }
      for (MessageId message = 0; message < kMessages; ++message) {
        if (!random_.one_in(6)) model_.add_reaction(state, message, any());
      }
      if (random_.one_in(5)) {
        model_.add_step(state, {.next = any()});
        wakes = true;
      }
    }
    add_with_backlog(id, any(), wakes);
  }

  // It sends one message for each that it takes. So the queues stay short but never drain, and it
  // depends on their exact order whether a chill comes.
  void add_relay(MachineId id) {
    const std::vector<LocalId> states{model_.waiting(), model_.waiting()};
    const auto chilling = [&](LocalId next) {
      const LocalId before = model_.running();
      model_.add_step(before, announcement(chill_, next));
      return before;
    };
    const bool wakes = random_.one_in(3);
    for (const LocalId state : states) {
      for (MessageId message = 0; message < kMessages; ++message) {
        const MessageId sent = random_.one_in(4) ? random_.below(kMessages) : message;
        const MachineId target = random_.below(machines_);
        const LocalId next = model_.sending(target, {sent}, states[random_.below(2)]);
        model_.add_reaction(state, message, !wakes && random_.one_in(4) ? chilling(next) : next);
      }
      if (wakes) model_.add_step(state, {.next = chilling(state)});
    }
    add_with_backlog(id, states[0], wakes);
  }

  void add_with_backlog(MachineId id, LocalId first, bool wakes) {
    std::vector<MessageId> backlog(random_.below(5));
    for (MessageId& message : backlog) message = random_.below(kMessages);
    model_.add_machine("Worker" + std::to_string(id),
                       model_.sending(random_.below(machines_), backlog, first));
    model_.info(id).has_null_steps = wakes;
    model_.info(id).gets_asserted_events = random_.one_in(4);
  }

  void add_move(LocalId from, LocalId next) {
    const std::uint32_t kind = random_.below(10);
    if (kind < 4) return model_.add_step(from, announcement(kind == 0 ? heat_ : chill_, next));
    const MachineId target = random_.below(machines_);
    model_.add_send(from, target, random_.below(kMessages), next);
  }

  // It starts hot, and may need several chills in a row.
  void add_watcher() {
    const LocalId cool = model_.waiting();
    std::vector<LocalId> ladder{cool};
    for (std::uint32_t left = 1 + random_.below(2); left > 0; --left) {
      ladder.push_back(model_.add_state(engine::Status::Waiting, true));
    }
    for (std::size_t rung = 0; rung < ladder.size(); ++rung) {
      model_.add_reaction(ladder[rung], heat_, ladder.back());
      model_.add_reaction(ladder[rung], chill_, ladder[rung == 0 ? 0 : rung - 1]);
    }
    engine::MachineInfo& info = model_.info(model_.add_machine("Watcher", ladder.back()));
    info.is_monitor = info.has_hot_states = true;
  }

  // Now and then it assumes that no chill follows a heat.
  void add_sceptic() {
    const bool assumes = random_.one_in(8);
    const LocalId first = model_.ignoring({chill_});
    model_.add_reaction(first, heat_, assumes ? model_.ignoring({heat_}) : first);
    engine::MachineInfo& info = model_.info(model_.add_machine("Sceptic", first));
    info.is_monitor = true;
    info.may_assume = assumes;
  }

  Random random_;
  bool is_relay_;
  MachineId machines_;
  TableModel model_;
  MessageId heat_ = 0;
  MessageId chill_ = 0;
};

}  // namespace

TableModel hot_system(std::uint64_t seed) {
  return HotSystemWriter(seed).write();
}

}  // namespace plateau::testing
