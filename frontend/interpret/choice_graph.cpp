#include "frontend/interpret/choice_graph.h"

#include <algorithm>

#include "frontend/interpret/limits.h"
#include "frontend/interpret/live_slots.h"
#include "frontend/interpret/state_bytes.h"
#include "support/containers/make_room.h"

namespace plateau::frontend {
namespace {

void copy_live_state(const MachineState& from, MachineState& to) {
  to.self = from.self;
  to.condition = from.condition;
  to.is_mid_block = from.is_mid_block;
  to.created = from.created;
  to.states.clear();
  for (const StateIndex index : from.states) to.states.push_back(index);
  to.frames.clear();
  for (const Frame& frame : from.frames) to.frames.push_back(frame);
  if (!to.notes.empty() || !from.notes.empty()) to.notes = from.notes;
  to.slots = from.slots;
}

bool has_finished_caller(const Code& code, const MachineState& state) {
  for (std::size_t frame = 0; frame + 1 < state.frames.size(); ++frame) {
    if (is_finished(code, state, frame)) return true;
  }
  return false;
}

}  // namespace

Failure trap_failure(Address choice) {
  return {ErrorKind::Spin, "no choice leaves this loop, which neither sends nor waits", choice};
}

Failure spin_failure(Address choice) {
  return {ErrorKind::Spin, "this loop may go on forever without sending or waiting", choice};
}

Failure paths_failure(Address choice) {
  return {ErrorKind::Limit, "the choices of one step have too many combinations to try", choice};
}

std::uint32_t ChoiceGraph::add(Node node, MachineState& choosing) {
  node.address = choosing.address();
  if (interpreter_.code().instructions[node.address].result.space == Space::None) {
    node.width = 1;
  } else {
    if (interpreter_.may_narrow(choosing)) node.indexes = interpreter_.choices_to_try(choosing);
    node.width = node.indexes.empty() ? interpreter_.choice_width(choosing)
                                      : static_cast<std::uint32_t>(node.indexes.size());
  }
  interpreter_.note_choice(node.address, node.width);
  paths_ += node.width;
  const MemoryClaim claim(nodes_.size() == nodes_.capacity() ? nodes_.size() * sizeof(Node) : 0);
  nodes_.push_back(std::move(node));
  return static_cast<std::uint32_t>(nodes_.size() - 1);
}

void ChoiceGraph::number(std::uint32_t node) {
  if (std::exchange(nodes_[node].is_numbered, true)) return;
  if (nodes_[node].key.empty()) {
    Encoder key(interpreter_.pool());
    key.state(interpreter_.code(), *nodes_[node].state);
    nodes_[node].key = keys_.emplace_front(key.bytes());
  }
  make_room_for_one(numbers_);
  numbers_.emplace(nodes_[node].key, node);
}

// False if there is sure to be none.
bool ChoiceGraph::number_nodes_at(Address address) {
  if (nodes_.size() > kMostKeptStates) return true;
  const bool is_last_chance = nodes_.size() == kMostKeptStates;
  bool found = false;
  for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
    if (nodes_[node].address != address && !is_last_chance) continue;
    number(node);
    found = true;
  }
  return found;
}

std::uint32_t ChoiceGraph::reach(MachineState*& choosing, Branch origin) {
  const Code& code = interpreter_.code();
  Node node{.origin = origin};
  const bool may_be_known = number_nodes_at(choosing->address());
  // The choice is made in the state as it would be stored, which lacks such callers.
  const bool must_be_stored = has_finished_caller(code, *choosing);
  // With no pool, the length of the key is what a copy counts as.
  if (may_be_known || must_be_stored || interpreter_.pool() == nullptr) {
    Encoder key(interpreter_.pool());
    key.state(code, *choosing);
    if (const auto found = numbers_.find(key.bytes()); found != numbers_.end())
      return found->second;
    node.key = keys_.emplace_front(key.bytes());
    if (must_be_stored) {
      Decoder(node.key, interpreter_.identities(), interpreter_.pool()).state(code, *choosing);
    }
  }
  const std::uint32_t added = add(std::move(node), *choosing);
  if (may_be_known) number(added);
  if (added < kMostKeptStates) nodes_[added].state = std::exchange(choosing, &scratch_.another());
  return added;
}

void ChoiceGraph::load(std::uint32_t node, MachineState& state) const {
  if (nodes_[node].state != nullptr) return copy_live_state(*nodes_[node].state, state);
  Decoder(nodes_[node].key, interpreter_.identities(), interpreter_.pool())
      .state(interpreter_.code(), state);
}

std::optional<StepFailure> ChoiceGraph::explore(std::string_view from, const Visit& visit,
                                                const engine::Budget* budget) {
  const Code& code = interpreter_.code();
  const std::uint64_t work_limit = interpreter_.work() + kMaxStepWork;
  std::uint64_t copied = 0;  // The work of copying states.
  MachineState& first = *scratch_;
  MachineState& loaded = scratch_.another();
  MachineState* next = &scratch_.another();
  Decoder(from, interpreter_.identities(), interpreter_.pool()).state(code, first);
  for (std::uint32_t node = add({&first, from}, first); node < nodes_.size(); ++node) {
    if (nodes_[node].state == nullptr) load(node, loaded);
    const MachineState& choosing = nodes_[node].state != nullptr ? *nodes_[node].state : loaded;
    nodes_[node].first_edge = static_cast<std::uint32_t>(edges_.size());
    for (std::uint32_t tried = 0; tried < nodes_[node].width; ++tried) {
      const Branch branch{node, nodes_[node].indexes.empty() ? tried : nodes_[node].indexes[tried]};
      if (budget != nullptr) budget->check();
      // With a pool, the length of a key depends on the order of the search.
      copied +=
          interpreter_.pool() != nullptr ? 2 * choosing.slots.size() : nodes_[node].key.size();
      if (paths_ > kMaxStepPaths || interpreter_.work() + copied > work_limit) {
        return failure_at(node, paths_failure(nodes_[node].address), choices_to(node));
      }
      copy_live_state(choosing, *next);
      interpreter_.note_copy(choosing);
      interpreter_.choose(*next, branch.index);
      if (next_op(code, *next) != Op::Choose) {
        nodes_[node].has_exit = true;
        if (!visit(*next, branch)) return std::nullopt;
        continue;
      }
      const std::uint32_t reached = reach(next, branch);
      edges_.push_back({reached, branch.index});
      ++nodes_[node].edge_count;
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
    for (const Branch edge : edges_of(node)) sources[edge.node].push_back(node);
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
    made.push_back(edges_of(node).front().index);
    node = edges_of(node).front().node;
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
    if (taken == nodes_[node].edge_count) {
      marks[node] = Mark::Done;
      path.pop_back();
      continue;
    }
    const std::uint32_t reached = edges_of(node)[taken++].node;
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
    for (const auto& [passed, count] : path) made.push_back(edges_of(passed)[count - 1].index);
    found.spin = failure_at(reached, spin_failure(address), std::move(made));
  }
}

}  // namespace plateau::frontend
