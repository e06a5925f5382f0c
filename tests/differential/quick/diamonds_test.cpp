// A plain search leaves out steps whose ends it gets anyway. Here they are all taken after it.
#include <gtest/gtest.h>

#include <cstdint>
#include <string>
#include <vector>

#include "engine/search/exploration.h"
#include "tests/differential/compare/subject.h"
#include "tests/differential/reference/generator.h"

namespace plateau::engine {
namespace {

std::vector<std::vector<Cell>> frontier_of(const Search& search) {
  std::vector<std::vector<Cell>> states;
  for (const std::span<const Key> block : search.frontier().spans()) {
    for (const Key key : block)
      search.store().codec().decode(key,
                                    states.emplace_back(search.system().automata.order().size()));
  }
  return states;
}

void expect_whole_level(Search& search, Scope scope) {
  const std::vector<std::vector<Cell>> level = frontier_of(search);
  std::uint64_t transitions = search.transitions();
  search.advance();
  std::vector<Key> keys;
  keys.reserve(level.size());
  for (const std::vector<Cell>& state : level) keys.push_back(search.store().codec().encode(state));
  Successors next;
  next.use(search.system(), search.store().codec(), {.bound = search.bound(), .scope = scope});
  for (std::span<const Key> rest = keys; !rest.empty();) {
    rest = rest.subspan(next.expand(rest));
    transitions += next.step_count();
    for (const Key key : next.keys()) ASSERT_TRUE(key != kMisfit && search.store().contains(key));
  }
  EXPECT_EQ(search.transitions(), transitions);
}

// It goes on past errors, as the search for a goal does. True if some step was left out.
bool check_levels(Model& model) {
  constexpr std::uint32_t kLastBound = 3;
  Budget budget;
  Pace pace{budget};
  Exploration exploration(model, {.bound = 1, .last_bound = kLastBound}, pace);
  Search& search = exploration.search();
  while (search.store().size() < 1000 && (!search.finished() || search.bound() < kLastBound)) {
    const bool raises = search.finished();
    if (raises) search.raise_bound();
    expect_whole_level(search, raises ? Scope::UnblockedSends : Scope::AllSteps);
  }
  return search.steps_left_out() != 0;
}

TEST(Differential, ALeanSearchHasEverySuccessorOfALevelAndCountsEveryStep) {
  constexpr std::uint64_t kPrograms = 400;
  std::uint64_t lean = 0;
  for (std::uint64_t seed = 0; seed < kPrograms && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Budget budget;
    const compare::Subject subject(reference::generate(seed));
    lean += check_levels(*subject.model(budget));
  }
  EXPECT_GE(lean, kPrograms / 4);
}

}  // namespace
}  // namespace plateau::engine
