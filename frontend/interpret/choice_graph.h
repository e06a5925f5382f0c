// All that a machine can do from one choice up to its next operation, wait or failure: a graph
// whose nodes are the choices on the way. Equal nodes are merged, so a local loop is a cycle.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/interpret/interpreter.h"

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
  using Visit = std::function<bool(MachineState&, Branch)>;

  explicit ChoiceGraph(Interpreter& interpreter) : interpreter_(interpreter) {}

  // Breadth first, from a state that rests before a choice, encoded with the interpreter's pool.
  // Once for each graph.
  // Answers with the limit that stopped it, if any.
  std::optional<StepFailure> explore(std::string_view from, const Visit& visit,
                                     const engine::Budget* budget);

  // The fewest choices that end in the branch.
  Choices choices(Branch last) const;

  // After a whole exploration.
  LocalLoops loops() const;

 private:
  struct Node {
    std::string key;
    Branch origin;
    Address address = 0;
    std::uint32_t width = 0;
    std::vector<std::uint32_t> indexes;  // That many, unless they are the first.
    bool has_exit = false;
    std::vector<Branch> edges;  // The node reached, by the index that reaches it.
  };

  std::uint32_t add(std::string_view key, Branch origin, MachineState& choosing);
  void load(std::uint32_t node, MachineState& state) const;
  Choices choices_to(std::uint32_t node) const;
  StepFailure failure_at(std::uint32_t node, Failure failure, Choices choices) const;
  std::vector<bool> find_escapes() const;
  StepFailure trap_from(std::uint32_t node) const;
  void find_cycles(const std::vector<bool>& escapes, LocalLoops& found) const;

  Interpreter& interpreter_;
  std::deque<Node> nodes_;
  absl::flat_hash_map<std::string_view, std::uint32_t> numbers_;
  std::size_t paths_ = 0;  // With those not tried yet, so that a hopeless search ends early.
  bool has_back_edge_ = false;
};

}  // namespace plateau::frontend
