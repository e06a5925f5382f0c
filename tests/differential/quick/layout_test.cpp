// The random programs are small enough for one word a state. This test spreads them over many.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "engine/search/exploration.h"
#include "engine/store/recoder.h"
#include "tests/differential/compare/subject.h"
#include "tests/differential/reference/generator.h"

namespace plateau::engine {
namespace {

constexpr std::uint32_t kBound = 2;

// What is known of one state, in terms that do not depend on a codec.
struct Expansion {
  bool operator==(const Expansion&) const = default;

  std::multiset<std::vector<std::uint32_t>> successors;
  bool is_error = false;
  bool is_blocked = false;
};

std::vector<std::uint32_t> numbers_in(Key key, const StateCodec& codec, std::size_t slots) {
  std::vector<Cell> cells(slots);
  codec.decode(key, cells);
  std::vector<std::uint32_t> numbers;
  for (const Cell cell : cells) numbers.insert(numbers.end(), {cell.local, cell.queue});
  return numbers;
}

// Every successor is stored, so this must need no new word: a full table would refuse it.
std::vector<Expansion> expand_all(const System& system, const StateCodec& codec,
                                  std::span<const Key> states, std::size_t batch) {
  const std::uint64_t words = codec.interned_words();
  Successors next;
  next.use(system, codec, {.bound = kBound, .labelled = true});
  std::vector<Expansion> found;
  while (found.size() < states.size()) {
    const std::size_t first = found.size();
    const Row done = next.expand(states.subspan(first, std::min(batch, states.size() - first)));
    for (Row row = 0; row < done; ++row) found.push_back({.is_blocked = next.is_blocked(row)});
    for (const Row row : next.errors()) found[first + row].is_error = true;
    for (std::size_t index = 0; index < next.keys().size(); ++index) {
      found[first + next.sources()[index]].successors.insert(
          numbers_in(next.keys()[index], codec, system.automata.order().size()));
    }
  }
  EXPECT_EQ(codec.interned_words(), words);
  return found;
}

std::vector<Key> recode(const std::vector<Key>& keys, const StateCodec& from, StateCodec& to) {
  Budget budget;
  std::vector<Key> recoded = keys;
  while (!Recoder(from, to)(recoded) && to.make_room({}, budget)) recoded = keys;
  return recoded;
}

// False if the program is too large to try.
bool compare_layouts(Model& model, bool reduce) {
  Budget budget;
  Pace pace{budget};
  Exploration exploration(
      model, {.bound = kBound, .reductions = reduce ? std::optional(Reductions{}) : std::nullopt},
      pace);
  Search& search = exploration.search();
  for (; !search.finished(); search.advance()) {
    if (search.store().size() > 1000) return false;
  }
  std::vector<Key> states;
  for (std::size_t block = 0; block < search.store().set().block_count(); ++block)
    search.store().set().append_block(block, states);
  const System system = exploration.system();
  std::vector<CellDemand> demands = system.cell_demands();
  StateCodec tight(demands, {});
  const std::vector<Expansion> expected =
      expand_all(system, tight, recode(states, search.store().codec(), tight), 1);
  for (const auto& [bits, shape] : {std::tuple{14, Shape{3, false}},
                                    {14, Shape{3, true}},
                                    {30, Shape{2, false}},
                                    {30, Shape{2, true}}}) {
    for (CellDemand& demand : demands) demand.locals.count = demand.queues.count = 1U << bits;
    StateCodec wide(demands, shape);
    EXPECT_TRUE(expand_all(system, wide, recode(states, search.store().codec(), wide), kMaxRows) ==
                expected)
        << bits << " bits a number, queues apart: " << shape.queues_apart;
  }
  return true;
}

TEST(Differential, SuccessorsAreTheSameInEveryLayoutAndEveryBatch) {
  constexpr std::uint64_t kPrograms = 200;
  std::uint64_t compared = 0;
  for (std::uint64_t seed = 0; seed < kPrograms && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Budget budget;
    const compare::Subject subject(reference::generate(seed));
    compared += compare_layouts(*subject.model(budget), seed % 2 == 0);
  }
  EXPECT_GE(compared, kPrograms / 2);
}

}  // namespace
}  // namespace plateau::engine
