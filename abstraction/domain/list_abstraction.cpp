#include "abstraction/domain/list_abstraction.h"

#include <algorithm>

namespace plateau::abstraction {
namespace {

Word::const_iterator at(const Word& word, std::size_t index) {
  return word.begin() + static_cast<std::ptrdiff_t>(index);
}

}  // namespace

std::size_t ListAbstraction::prefix_of(const engine::MachineInfo& owner) const {
  const std::optional<engine::CountLimit>& limit = owner.queue_limit;
  return limit && (limit->asserted || limit->most < exact_sizes_below_) ? SIZE_MAX : prefix_;
}

bool ListAbstraction::respects_size_limit(const engine::MachineInfo& owner,
                                          std::uint32_t bound) const {
  return !owner.queue_limit || owner.queue_limit->most >= bound ||
         owner.queue_limit->most <= prefix_of(owner);
}

Word ListAbstraction::abstract(const engine::MachineInfo& owner, const Word& queue) const {
  const std::size_t prefix = std::min(prefix_of(owner), queue.size());
  Word kept(queue.begin(), at(queue, prefix));
  for (std::size_t index = prefix; index < queue.size(); ++index) {
    const MessageId message = queue[index];
    if (std::find(at(kept, prefix), kept.cend(), message) == kept.cend() || is_counted(message)) {
      kept.push_back(message);
    }
  }
  return kept;
}

std::vector<DequeueCase> ListAbstraction::dequeue(const engine::MachineInfo& owner,
                                                  const Word& queue, std::size_t position) const {
  Word rest = queue;
  rest.erase(at(rest, position));
  const std::size_t leaving = std::max(position, prefix_of(owner));
  if (leaving >= queue.size() || is_counted(queue[leaving])) return {{.result = rest}};

  std::vector<DequeueCase> cases = {{.result = rest, .leaving = leaving}};
  for (std::size_t after = leaving; after < queue.size(); ++after) {
    Word& result = cases.emplace_back(DequeueCase{rest, leaving, after}).result;
    result.insert(at(result, after), queue[leaving]);
  }
  return cases;
}

Shape ListAbstraction::concretizations(const engine::MachineInfo& owner, const Word& queue) const {
  Shape shape;
  std::vector<MessageId> seen;
  for (std::size_t index = 0; index < queue.size(); ++index) {
    if (index >= prefix_of(owner) && !is_counted(queue[index])) seen.push_back(queue[index]);
    shape.push_back({queue[index], seen});
  }
  return shape;
}

Shape ListAbstraction::concretizations(const engine::MachineInfo& owner, const Word& queue,
                                       const DequeueCase& outcome) const {
  Shape shape = concretizations(owner, queue);
  if (!outcome.leaving) return shape;
  const MessageId message = queue[*outcome.leaving];
  const std::size_t last_without = outcome.recurs_after.value_or(queue.size() - 1);
  if (outcome.recurs_after) {
    Segment recurrence{message, shape[last_without].repeats};
    shape.insert(shape.begin() + static_cast<std::ptrdiff_t>(last_without) + 1, recurrence);
  }
  for (std::size_t index = *outcome.leaving; index <= last_without; ++index) {
    std::erase(shape[index].repeats, message);
  }
  return shape;
}

}  // namespace plateau::abstraction
