// All that a machine can do from one choice up to its next operation, wait or failure: a graph
// whose nodes are the choices on the way. Equal nodes are merged, so a local loop is a cycle.
//
// The first few nodes keep their states as they are. Such a node is encoded only when another
// comes to the same choice, and so might be equal.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>
#include <absl/functional/function_ref.h>

#include <cstdint>
#include <forward_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/interpret/interpreter.h"
#include "frontend/interpret/scratch_state.h"
#include "support/containers/interner.h"

namespace plateau::frontend {

using Choices = std::vector<std::uint32_t>;

// A failure of the whole step, and choices that show it.
struct StepFailure {
  MachineState failed;
  Choices choices;
};

struct LocalLoops {
  std::optional<StepFailure> trap;  // Choices that lead where there is no way out.
  std::optional<StepFailure> spin;  // Choices that come back to where they were.
  std::vector<Address> leavable;    // A choice in each loop that has a way out.
};

Failure trap_failure(Address choice);
Failure spin_failure(Address choice);
Failure paths_failure(Address choice);

class ChoiceGraph {
 public:
  // One alternative of one choice.
  struct Branch {
    std::uint32_t node = 0;
    std::uint32_t index = 0;
  };

  // Given each state in which the choosing ends, which it may change. Answers whether to go on.
  using Visit = absl::FunctionRef<bool(MachineState&, Branch)>;

  explicit ChoiceGraph(Interpreter& interpreter) : interpreter_(interpreter) {}

  // Breadth first, from a state that rests before a choice, encoded with the interpreter's pool.
  // Once for each graph, which the bytes must outlive.
  // Answers with the limit that stopped it, if any.
  std::optional<StepFailure> explore(std::string_view from, const Visit& visit,
                                     const engine::Budget* budget);

  // The fewest choices that end in the branch.
  Choices choices(Branch last) const;

  // After a whole exploration.
  LocalLoops loops() const;

 private:
  static constexpr std::size_t kMostKeptStates = 48;

  struct Node {
    const MachineState* state = nullptr;  // It has this, a key, or both.
    std::string_view key;
    bool is_numbered = false;  // By its key.
    bool has_exit = false;
    Branch origin;
    Address address = 0;
    std::uint32_t width = 0;
    std::vector<std::uint32_t> indexes;  // That many, unless they are the first.
    std::uint32_t first_edge = 0;
    std::uint32_t edge_count = 0;
  };

  struct KeyHash {
    std::size_t operator()(std::string_view key) const { return Interner::hash_of(key); }
  };

  // May keep the state, and put another in its place.
  std::uint32_t reach(MachineState*& choosing, Branch origin);
  bool number_nodes_at(Address address);
  void number(std::uint32_t node);
  std::uint32_t add(Node node, MachineState& choosing);
  void load(std::uint32_t node, MachineState& state) const;
  // The node reached, by the index that reaches it.
  std::span<const Branch> edges_of(std::uint32_t node) const {
    return {edges_.data() + nodes_[node].first_edge, nodes_[node].edge_count};
  }
  Choices choices_to(std::uint32_t node) const;
  StepFailure failure_at(std::uint32_t node, Failure failure, Choices choices) const;
  std::vector<bool> find_escapes() const;
  StepFailure trap_from(std::uint32_t node) const;
  void find_cycles(const std::vector<bool>& escapes, LocalLoops& found) const;

  Interpreter& interpreter_;
  ScratchState scratch_;
  absl::InlinedVector<Node, kMostKeptStates> nodes_;
  absl::InlinedVector<Branch, kMostKeptStates> edges_;
  std::forward_list<std::string> keys_;
  absl::flat_hash_map<std::string_view, std::uint32_t, KeyHash, std::equal_to<>> numbers_;
  std::size_t paths_ = 0;  // With those not tried yet, so that a hopeless search ends early.
  bool has_back_edge_ = false;
};

}  // namespace plateau::frontend
