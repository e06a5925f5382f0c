#include "tests/differential/reference/program.h"

#include <algorithm>

namespace plateau::reference {
namespace {

bool remove_from(Block& block, PartId id) {
  const auto named = [id](const auto& part) { return part.id == id; };
  if (std::erase_if(block, named) > 0) return true;
  for (Statement& statement : block) {
    if (statement.cases.size() > 1 && std::erase_if(statement.cases, named) > 0) return true;
    if (remove_from(statement.body, id) || remove_from(statement.otherwise, id)) return true;
    for (Handler& handler : statement.cases) {
      if (remove_from(handler.body, id)) return true;
    }
  }
  return false;
}

bool remove_from(std::vector<Handler>& handlers, PartId id) {
  for (auto handler = handlers.begin(); handler != handlers.end(); ++handler) {
    if (remove_from(handler->body, id)) return true;
    if (handler->id != id || handler->action == Handler::Ignore) continue;
    if (handler->event == kNullEvent) {
      handlers.erase(handler);
    } else {
      *handler = {.id = id, .event = handler->event, .action = Handler::Ignore};
    }
    return true;
  }
  return false;
}

bool remove_from(State& state, PartId id) {
  if (state.hot != id) return remove_from(state.entry, id) || remove_from(state.handlers, id);
  state.hot.reset();
  return true;
}

bool remove_from(std::optional<Limit>& limit, PartId id) {
  if (!limit || limit->id != id) return false;
  limit.reset();
  return true;
}

}  // namespace

bool remove_part(Program& program, PartId id) {
  for (Event& event : program.events) {
    if (remove_from(event.limit, id)) return true;
  }
  for (Machine& machine : program.machines) {
    if (remove_from(machine.limit, id)) return true;
    for (State& state : machine.states) {
      if (remove_from(state, id)) return true;
    }
  }
  return false;
}

}  // namespace plateau::reference
