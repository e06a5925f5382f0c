// What a random program is to be like: which features it uses, and who talks to whom.
//
// Each program uses only a few features, so that they meet often and none drowns out the others.
#pragma once

#include <optional>
#include <vector>

#include "tests/differential/reference/program.h"
#include "tests/differential/reference/random.h"

namespace plateau::reference {

struct Features {
  bool defer = false;
  bool receive = false;
  bool null_events = false;
  bool integers = false;    // As payloads.
  bool references = false;  // As payloads.
  bool variables = false;
  bool counting = false;  // Assertions on how many messages were handled.
  bool event_limits = false;
  bool queue_limits = false;
  bool hot_states = false;
  bool announce = false;
  bool halt = false;
  bool assume = false;
  bool tuples = false;  // As payloads.
  bool bags = false;
  bool broadcasts = false;
  bool modules = false;
};

struct Role {
  std::vector<int> inbox;    // The events that are sent to it.
  std::vector<int> targets;  // The types of machine that it sends to.
  bool is_source = false;    // Sends without being prompted.
  // A machine with a gate defers all else until this event comes. It is sent after a flood, so what
  // the machine does next depends on how long its queue was.
  std::optional<int> gate;
  int creator = 0;       // Main creates machines at its start, in order, except for a late one.
  bool is_late = false;  // Created in the course of the run.
  bool has_twin = false;
  bool through_interface = false;  // How it is created.
  bool twin_through_interface = false;
  bool serves = false;         // Answers Plan::request with Plan::reply.
  std::optional<int> tick;     // A timer sends itself this event for as long as it puts off firing.
  std::optional<int> ignored;  // In every state.
  bool retires = false;        // Its last state has no way out, and ignores every event.
};

struct Plan {
  Features uses;
  int events = 0;
  int monitors = 0;
  std::vector<Role> roles;  // One for each type of machine.
  std::optional<int> request;
  int reply = 0;
};

Plan draw_plan(Random& random);

}  // namespace plateau::reference
