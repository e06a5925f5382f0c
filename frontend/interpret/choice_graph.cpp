#include "frontend/interpret/choice_graph.h"

#include <algorithm>

#include "frontend/interpret/limits.h"
#include "frontend/interpret/scratch_state.h"
#include "frontend/interpret/state_bytes.h"

namespace plateau::frontend {

Failure trap_failure(Address choice) {
  return {ErrorKind::Spin, "no choice leaves this loop, which neither sends nor waits", choice};
}

Failure spin_failure(Address choice) {
  return {ErrorKind::Spin, "this loop may go on forever without sending or waiting", choice};
}

Failure paths_failure(Address choice) {
  return {ErrorKind::Limit, "the choices of one step have too many combinations to try", choice};
}

std::uint32_t ChoiceGraph::add(std::string_view key, Branch origin, MachineState& choosing) {
  if (const auto found = numbers_.find(key); found != numbers_.end()) return found->second;
  const auto node = static_cast<std::uint32_t>(nodes_.size());
  const Address address = choosing.address();
  const bool is_read = interpreter_.code().instructions[address].result.space != Space::None;
  std::vector<std::uint32_t> indexes{0};
  if (is_read) indexes.clear();
  if (is_read && interpreter_.may_narrow(choosing)) {
    // The state that the choice will be made in, which lacks the callers that have finished.
    MachineState stored;
    Decoder(key, interpreter_.identities(), interpreter_.pool()).state(interpreter_.code(), stored);
    indexes = interpreter_.choices_to_try(stored);
  }
  const std::uint32_t width = indexes.empty() ? interpreter_.choice_width(choosing)
                                              : static_cast<std::uint32_t>(indexes.size());
  interpreter_.note_choice(address, width);
  paths_ += width;
  numbers_.emplace(
      nodes_.emplace_back(Node{std::string(key), origin, address, width, std::move(indexes)}).key,
      node);
  return node;
}

void ChoiceGraph::load(std::uint32_t node, MachineState& state) const {
  Decoder(nodes_[node].key, interpreter_.identities(), interpreter_.pool())
      .state(interpreter_.code(), state);
}

std::optional<StepFailure> ChoiceGraph::explore(std::string_view from, const Visit& visit,
                                                const engine::Budget* budget) {
  const Code& code = interpreter_.code();
  const std::uint64_t work_limit = interpreter_.work() + kMaxStepWork;
  std::uint64_t copied = 0;  // The work of copying states.
  const ScratchState first;
  const ScratchState second;
  MachineState& choosing = *first;
  MachineState& next = *second;
  Decoder(from, interpreter_.identities(), interpreter_.pool()).state(code, choosing);
  for (std::uint32_t node = add(from, {}, choosing); node < nodes_.size(); ++node) {
    if (node > 0) load(node, choosing);
    const std::vector<std::uint32_t>& indexes = nodes_[node].indexes;
    for (std::uint32_t tried = 0; tried < nodes_[node].width; ++tried) {
      const Branch branch{node, indexes.empty() ? tried : indexes[tried]};
      if (budget != nullptr) budget->check();
      // With a pool, the length of a key depends on the order of the search.
      copied +=
          interpreter_.pool() != nullptr ? 2 * choosing.slots.size() : nodes_[node].key.size();
      if (paths_ > kMaxStepPaths || interpreter_.work() + copied > work_limit) {
        return failure_at(node, paths_failure(nodes_[node].address), choices_to(node));
      }
      next = choosing;
      interpreter_.note_copy(choosing);
      interpreter_.choose(next, branch.index);
      if (next_op(code, next) != Op::Choose) {
        nodes_[node].has_exit = true;
        if (!visit(next, branch)) return std::nullopt;
        continue;
      }
      Encoder key(interpreter_.pool());
      key.state(code, next);
      const std::uint32_t reached = add(key.bytes(), branch, next);
      nodes_[node].edges.push_back({reached, branch.index});
      has_back_edge_ = has_back_edge_ || reached <= node;
    }
  }
  return std::nullopt;
}

Choices ChoiceGraph::choices_to(std::uint32_t node) const {
  Choices made;
  for (; node != 0; node = nodes_[node].origin.node) made.push_back(nodes_[node].origin.index);
  std::reverse(made.begin(), made.end());
  return made;
}

Choices ChoiceGraph::choices(Branch last) const {
  Choices made = choices_to(last.node);
  made.push_back(last.index);
  return made;
}

StepFailure ChoiceGraph::failure_at(std::uint32_t node, Failure failure, Choices choices) const {
  StepFailure result{{}, std::move(choices)};
  load(node, result.failed);
  result.failed.fail(std::move(failure));
  return result;
}

LocalLoops ChoiceGraph::loops() const {
  LocalLoops found;
  if (!has_back_edge_) return found;
  const std::vector<bool> escapes = find_escapes();
  const auto trapped = std::find(escapes.begin(), escapes.end(), false);
  if (trapped != escapes.end()) {
    found.trap = trap_from(static_cast<std::uint32_t>(trapped - escapes.begin()));
  }
  find_cycles(escapes, found);
  return found;
}

std::vector<bool> ChoiceGraph::find_escapes() const {
  std::vector<std::vector<std::uint32_t>> sources(nodes_.size());
  std::vector<std::uint32_t> todo;
  for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
    for (const Branch edge : nodes_[node].edges) sources[edge.node].push_back(node);
    if (nodes_[node].has_exit) todo.push_back(node);
  }
  std::vector<bool> escapes(nodes_.size());
  while (!todo.empty()) {
    const std::uint32_t node = todo.back();
    todo.pop_back();
    if (escapes[node]) continue;
    escapes[node] = true;
    todo.insert(todo.end(), sources[node].begin(), sources[node].end());
  }
  return escapes;
}

// Goes round once, so that whoever follows the choices sees the loop close.
StepFailure ChoiceGraph::trap_from(std::uint32_t node) const {
  Choices made = choices_to(node);
  for (std::vector<bool> seen(nodes_.size()); !seen[node];) {
    seen[node] = true;
    made.push_back(nodes_[node].edges.front().index);
    node = nodes_[node].edges.front().node;
  }
  return failure_at(node, trap_failure(nodes_[node].address), std::move(made));
}

// Depth first: an edge to a node on the current path closes a loop.
void ChoiceGraph::find_cycles(const std::vector<bool>& escapes, LocalLoops& found) const {
  enum class Mark : std::uint8_t { New, OnPath, Done };
  std::vector<Mark> marks(nodes_.size(), Mark::New);
  std::vector<std::pair<std::uint32_t, std::size_t>> path{{0, 0}};  // A node, and its edges taken.
  marks[0] = Mark::OnPath;
  while (!path.empty()) {
    auto& [node, taken] = path.back();
    if (taken == nodes_[node].edges.size()) {
      marks[node] = Mark::Done;
      path.pop_back();
      continue;
    }
    const std::uint32_t reached = nodes_[node].edges[taken++].node;
    if (!escapes[reached] || marks[reached] == Mark::Done) continue;
    if (marks[reached] == Mark::New) {
      marks[reached] = Mark::OnPath;
      path.emplace_back(reached, 0);
      continue;
    }
    const Address address = nodes_[reached].address;
    if (std::find(found.leavable.begin(), found.leavable.end(), address) == found.leavable.end()) {
      found.leavable.push_back(address);
    }
    if (found.spin) continue;
    Choices made;
    for (const auto& [passed, count] : path) made.push_back(nodes_[passed].edges[count - 1].index);
    found.spin = failure_at(reached, spin_failure(address), std::move(made));
  }
}

}  // namespace plateau::frontend
