#include "abstraction/bulk/blocks.h"

#include <utility>

namespace plateau::abstraction::bulk {

std::vector<Block> blocks_from(engine::Automaton& machine, engine::LocalIndex from, bool whole) {
  constexpr int kMostLaterMoves = 256;
  std::vector<Block> finished;
  for (const engine::Move& first : machine.moves(from)) {
    int allowance = whole ? kMostLaterMoves : 0;
    std::vector<Block> open{{.first = &first, .announcements = {}, .next = first.next}};
    while (!open.empty()) {
      Block block = std::move(open.back());
      open.pop_back();
      if (allowance <= 0 || (machine.traits(block.next) & engine::kMidBlock) == 0 ||
          machine.moves(block.next).empty()) {
        finished.push_back(std::move(block));
        continue;
      }
      for (const engine::Move& move : machine.moves(block.next)) {
        --allowance;
        Block& longer = open.emplace_back(block);
        longer.next = move.next;
        if (move.audience != engine::kNoAudience) longer.announcements.push_back(&move);
      }
    }
  }
  return finished;
}

}  // namespace plateau::abstraction::bulk
