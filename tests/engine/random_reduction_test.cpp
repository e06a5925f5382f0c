// Random systems in which machines often wait for each other, so that persistent sets have work.
#include <gtest/gtest.h>

#include "support/random.h"
#include "tests/engine/explored.h"

namespace plateau::engine {
namespace {

// Each automaton is a tree, so a leaf stands for all that its machine has seen. One leaf fails.
class TreeSystem {
 public:
  TreeSystem(std::uint64_t seed, int failing_leaf) : random_(seed), failing_leaf_(failing_leaf) {
    for (MachineId id = 0; id < kMachines; ++id) model.add_event("From" + std::to_string(id));
    for (MachineId id = 0; id < kMachines; ++id) {
      wakes_ = false;
      model.add_machine("Machine" + std::to_string(id), tree(id, 2 + random_.below(2)));
      model.info(id).has_null_steps = wakes_;
      // An asserted size keeps dequeues from going first.
      if (random_.one_in(4)) model.info(id).queue_limit = {.most = 20, .asserted = true};
    }
  }

  testing::TableModel model;
  int leaves = 0;

 private:
  static constexpr MachineId kMachines = 5;

  MachineId other_than(MachineId self) {
    return (self + 1 + random_.below(kMachines - 1)) % kMachines;
  }

  LocalId tree(MachineId self, std::uint32_t depth) {
    if (depth == 0) return leaves++ == failing_leaf_ ? model.failed() : model.waiting();
    const std::uint32_t kind = random_.below(20);
    if (kind < 11) {
      const MachineId target = other_than(self);
      return model.sending(target, {self}, tree(self, depth - 1));
    }
    const LocalId waiting = model.waiting();
    for (MachineId sender = 0; sender < kMachines; ++sender) {
      if (sender == self || random_.below(4) == 0) continue;
      const bool echoes = kind == 19;
      model.add_reaction(waiting, sender,
                         echoes ? model.sending(sender, {self}, waiting) : tree(self, depth - 1));
    }
    if (kind == 18) {
      model.add_step(waiting, {.next = tree(self, depth - 1)});
      wakes_ = true;
    }
    return waiting;
  }

  Random random_;
  int failing_leaf_;
  bool wakes_ = false;
};

TEST(PersistentSets, ReachEveryLeafThatAPlainSearchReaches) {
  constexpr std::uint32_t kAmpleBound = 12;
  int with_sets = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    TreeSystem whole(seed, -1);
    with_sets +=
        explore(whole.model, kAmpleBound, Reductions{}).transitions <
        explore(whole.model, kAmpleBound, Reductions{.persistent_sets = false}).transitions;
    for (int leaf = 0; leaf < whole.leaves; ++leaf) {
      TreeSystem system(seed, leaf);
      ASSERT_EQ(explore(system.model, kAmpleBound, Reductions{}).error_bound.has_value(),
                explore(system.model, kAmpleBound).error_bound.has_value())
          << "seed " << seed << ", leaf " << leaf;
    }
  }
  EXPECT_GT(with_sets, 20);
}

}  // namespace
}  // namespace plateau::engine
