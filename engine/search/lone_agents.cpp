#include "engine/search/lone_agents.h"

#include <algorithm>

namespace plateau::engine {
namespace {

// Sets `blocked` if only the bound keeps them from it.
bool sends_go_alone(Reduction& reduction, std::uint32_t bound, const Survey& survey,
                    const Agent& agent, Row row, bool& blocked) {
  if (reduction.independence(*agent.machine, agent.locals[row]) !=
      Reduction::Independence::IfSoleSender) {
    return false;
  }
  const std::span<const Move> moves = agent.machine->moves(agent.locals[row]);
  const auto all_sends = [&](auto&& holds) {
    return std::all_of(moves.begin(), moves.end(), [&](const Move& move) {
      return move.kind != StepKind::Send || holds(move);
    });
  };
  const auto is_sole = [&](const Move& send) {
    return reduction.has_no_senders_but(send.target, [&](Slot slot) {
      const Agent& other = survey.agent_at(slot);
      return &other == &agent || (other.traits_in(row) & kMaySend) == 0;
    });
  };
  const auto is_enabled = [&](const Move& send) {
    const Agent& target = survey.agent_at(send.target);
    if (target.forbids(row, send)) return false;
    const bool is_full = target.is_full(row, bound);
    blocked |= is_full;
    return !is_full;
  };
  if (!all_sends(is_sole) || !all_sends(is_enabled)) return false;
  for (const Move& move : moves) {
    if (move.kind == StepKind::Send) reduction.rely_on(agent.machine->slot(), move.target);
  }
  return true;
}

}  // namespace

void choose_lone_agents(Reduction& reduction, std::uint32_t bound, Survey& survey, LoneAgents& lone,
                        std::array<bool, kMaxRows>& blocked) {
  const std::span<Agent> agents = survey.agents();
  const auto offer = [&](const Agent& agent, Rows& rows, auto&& goes_alone) {
    rows.keep_if([&](Row row) { return lone[row] == nullptr; });
    for (const Row row : rows) lone[row] = goes_alone(row) ? &agent : nullptr;
  };
  for (Agent& agent : agents) {
    offer(agent, agent.waiting, [&](Row row) {
      const Delivery delivery = agent.first_accepted(row);
      return delivery.next != kRefused &&
             Reduction::dequeue_goes_alone(*agent.machine, *agent.table, *delivery.taken);
    });
  }
  for (Agent& agent : agents) {
    offer(agent, agent.running, [&](Row row) {
      return reduction.independence(*agent.machine, agent.locals[row]) ==
             Reduction::Independence::Always;
    });
  }
  // The last machine goes first: it frees the way for those that send to it.
  for (auto agent = agents.rbegin(); agent != agents.rend(); ++agent) {
    std::array<Row, kMaxRows + 1> storage;
    Rows open(storage.data());
    for (const Row row : agent->running) open.add(row);
    offer(*agent, open, [&](Row row) {
      return sends_go_alone(reduction, bound, survey, *agent, row, blocked[row]);
    });
  }
  for (Agent& agent : agents) {
    const auto may_move = [&](Row row) { return (lone[row] == nullptr) | (lone[row] == &agent); };
    agent.running.keep_if(may_move);
    agent.waiting.keep_if(may_move);
  }
}

}  // namespace plateau::engine
