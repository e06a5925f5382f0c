// The pieces that puzzles are made of, each with a part id of its own.
#pragma once

#include <cstdint>
#include <utility>

#include "tests/differential/reference/program.h"
#include "tests/differential/reference/random.h"

namespace plateau::reference {

class Builder {
 protected:
  explicit Builder(std::uint64_t seed) : random_(seed) {}

  // It does the same with every event that the program has by now.
  State reacting(Handler::Action action, Block entry = {}) {
    State state = {.entry = std::move(entry)};
    for (int event = 0; std::cmp_less(event, program_.events.size()); ++event) {
      state.handlers.push_back({next_id(), event, action});
    }
    return state;
  }

  State ignoring(Block entry) { return reacting(Handler::Ignore, std::move(entry)); }

  Handler on(int event, Block body) {
    return {.id = next_id(), .event = event, .body = std::move(body)};
  }

  Statement make(Statement::Kind kind) { return {.kind = kind, .id = next_id()}; }
  Statement jump(int state) { return {.kind = Statement::Goto, .id = next_id(), .index = state}; }

  Statement create(int type) {
    return {
        .kind = Statement::Create, .id = next_id(), .variable = kReferences + type, .index = type};
  }

  Statement send_to(int variable, int event, Expression payload) {
    return {.kind = Statement::Send,
            .id = next_id(),
            .variable = variable,
            .event = event,
            .value = payload};
  }

  PartId next_id() { return program_.parts++; }

  Random random_;
  Program program_;
};

}  // namespace plateau::reference
