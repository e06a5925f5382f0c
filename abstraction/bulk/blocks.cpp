#include "abstraction/bulk/blocks.h"

#include <utility>

namespace plateau::abstraction::bulk {
namespace {

bool is_mid_block(const engine::Automaton& machine, engine::LocalIndex local) {
  return (machine.traits(local) & engine::kMidBlock) != 0;
}

bool goes_on(engine::Automaton& machine, const Block& block) {
  if ((machine.traits(block.next) & engine::kRunning) == 0) return false;
  if (is_mid_block(machine, block.next)) return !machine.moves(block.next).empty();
  // A creation that no monitor sees commutes with all else, so it may follow another at once.
  const auto only_creates = [&](const engine::Move& move) {
    return move.kind == engine::StepKind::Create && !is_mid_block(machine, move.next);
  };
  if (!only_creates(*block.first)) return false;
  const std::span<const engine::Move> moves = machine.moves(block.next);
  return moves.size() == 1 && only_creates(moves[0]);
}

}  // namespace

std::vector<Block> blocks_from(engine::Automaton& machine, engine::LocalIndex from, bool whole) {
  constexpr int kMostLaterMoves = 256;
  std::vector<Block> finished;
  for (const engine::Move& first : machine.moves(from)) {
    int allowance = whole ? kMostLaterMoves : 0;
    std::vector<Block> open{{.first = &first, .later = {}, .next = first.next}};
    while (!open.empty()) {
      Block block = std::move(open.back());
      open.pop_back();
      if (allowance <= 0 || !goes_on(machine, block)) {
        finished.push_back(std::move(block));
        continue;
      }
      for (const engine::Move& move : machine.moves(block.next)) {
        --allowance;
        Block& longer = open.emplace_back(block);
        longer.next = move.next;
        longer.later.push_back(&move);
      }
    }
  }
  return finished;
}

}  // namespace plateau::abstraction::bulk
