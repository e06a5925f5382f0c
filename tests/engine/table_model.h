// Queue automata written out as tables, for testing the engine and the provers without P.
#pragma once

#include <atomic>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "engine/model.h"

namespace plateau::testing {

class TableModel final : public engine::Model {
 public:
  using LocalId = engine::LocalId;
  using MachineId = engine::MachineId;
  using MessageId = engine::MessageId;

  // An event with no payload.
  MessageId add_event(const std::string& name, std::optional<engine::CountLimit> limit = {}) {
    const auto id = static_cast<MessageId>(events_.size());
    events_.push_back({name, {id, limit}});
    return id;
  }

  LocalId add_state(engine::Status status, bool must_not_end = false) {
    states_.push_back({.info = {status, must_not_end}});
    return static_cast<LocalId>(states_.size() - 1);
  }
  LocalId running() { return add_state(engine::Status::Running); }
  LocalId waiting() { return add_state(engine::Status::Waiting); }
  LocalId failed() { return add_state(engine::Status::Failed); }

  // Exists from the start.
  MachineId add_machine(const std::string& name, LocalId first) {
    const auto id = static_cast<MachineId>(machines_.size());
    machines_.push_back({.path = {id}, .name = name, .type = name});
    starts_.push_back({id, first});
    return id;
  }
  engine::MachineInfo& info(MachineId id) { return machines_[id]; }

  void add_step(LocalId from, engine::Step step) { states_[from].steps.push_back(std::move(step)); }
  void add_send(LocalId from, MachineId target, MessageId message, LocalId next) {
    add_step(from, {engine::StepKind::Send, next, target, message});
  }
  // A message with no reaction is deferred.
  void add_reaction(LocalId from, MessageId message, LocalId next) {
    states_[from].reactions[message] = next;
  }

  // A state from which the messages are sent in turn, leading to `last`.
  LocalId sending(MachineId target, const std::vector<MessageId>& messages, LocalId last) {
    for (auto message = messages.rbegin(); message != messages.rend(); ++message) {
      const LocalId before = running();
      add_send(before, target, *message, last);
      last = before;
    }
    return last;
  }
  // A state that sends any of the messages, forever.
  LocalId flooding(MachineId target, const std::vector<MessageId>& messages) {
    const LocalId state = running();
    for (const MessageId message : messages) add_send(state, target, message, state);
    return state;
  }
  LocalId ignoring(const std::vector<MessageId>& messages) {
    const LocalId state = waiting();
    for (const MessageId message : messages) add_reaction(state, message, state);
    return state;
  }

  // Whether anyone has asked for the state's steps.
  bool was_asked(LocalId id) const { return states_[id].was_asked; }

  std::vector<engine::Start> starts() override { return starts_; }
  engine::MachineInfo machine(MachineId id) override { return machines_[id]; }
  engine::MessageInfo message(MessageId id) override { return events_[id].second; }
  engine::LocalInfo local(LocalId id) override { return states_[id].info; }
  std::vector<engine::Step> steps(LocalId from) override {
    std::atomic_ref(states_[from].was_asked).store(true);
    return states_[from].steps;
  }
  std::optional<LocalId> receive(LocalId from, MessageId message) override {
    const auto found = states_[from].reactions.find(message);
    if (found == states_[from].reactions.end()) return std::nullopt;
    return found->second;
  }
  std::vector<engine::Topic> topics(LocalId /*start*/,
                                    std::span<const MessageId> messages) override {
    return {engine::Topic(messages.begin(), messages.end())};
  }
  std::string describe_local(LocalId id) override { return "in state " + std::to_string(id); }
  std::string describe_message(MessageId id) override { return events_[id].first; }
  std::string event_name(engine::EventId id) override { return events_[id].first; }

 private:
  struct State {
    engine::LocalInfo info;
    std::vector<engine::Step> steps;
    std::map<MessageId, LocalId> reactions;
    bool was_asked = false;
  };

  std::vector<std::pair<std::string, engine::MessageInfo>> events_;
  std::vector<State> states_;
  std::vector<engine::MachineInfo> machines_;
  std::vector<engine::Start> starts_;
};

// The paper's example, with one step a send or a dequeue and no creation.
inline TableModel ping_flood() {
  TableModel model;
  const auto prime = model.add_event("Prime");
  const auto done = model.add_event("Done");
  const auto ping = model.add_event("Ping");
  const engine::MachineId receiver = 1;
  model.add_machine("Sender", model.sending(receiver, {prime, prime, prime, done},
                                            model.flooding(receiver, {ping})));
  const auto priming = model.waiting();
  const auto ignoring = model.ignoring({prime, ping});
  model.add_reaction(priming, done, ignoring);
  model.add_reaction(priming, ping, model.failed());
  model.add_reaction(ignoring, done, model.failed());
  model.add_machine("Receiver", priming);
  return model;
}

}  // namespace plateau::testing
