// The list abstraction α_p of Liu, Wahl and Lal: keep the first p messages of a queue, and after
// them only the first occurrence of each message.
//
// α must keep whatever a step or a check depends on, so two things are added to the paper. Every
// occurrence of an event with a declared count is kept, and so is the whole of a queue whose
// declared size matters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/automata/queue_rules.h"
#include "engine/model.h"

namespace plateau::abstraction {

using engine::MessageId;
using engine::Word;

// The message once, then any word over `repeats`.
struct Segment {
  MessageId message = 0;
  std::vector<MessageId> repeats;
};

// A regular set of concrete queues, head first.
using Shape = std::vector<Segment>;

// One way in which a dequeue can turn out. A message leaves the suffix, and its next occurrence,
// which α had dropped, comes into view or does not exist.
struct DequeueCase {
  Word result;
  std::optional<std::size_t> leaving;       // Its position before the dequeue, if it may recur.
  std::optional<std::size_t> recurs_after;  // The last kept position before that next occurrence.
};

class ListAbstraction {
 public:
  // A queue with an assumed size below `exact_sizes_below` is kept whole.
  ListAbstraction(engine::Model& model, std::uint32_t prefix, std::uint32_t exact_sizes_below = 0)
      : model_(&model), prefix_(prefix), exact_sizes_below_(exact_sizes_below) {}

  std::uint32_t prefix() const { return prefix_; }

  // Whether α tells if a send to this machine is enabled, among queues shorter than the bound.
  bool respects_size_limit(const engine::MachineInfo& owner, std::uint32_t bound) const;

  Word abstract(const engine::MachineInfo& owner, const Word& queue) const;

  // α ∘ dequeue ∘ γ, in order of recurs_after.
  std::vector<DequeueCase> dequeue(const engine::MachineInfo& owner, const Word& queue,
                                   std::size_t position) const;

  // γ: all the queues that an abstract queue stands for.
  Shape concretizations(const engine::MachineInfo& owner, const Word& queue) const;
  // Those of them that lead to one case of a dequeue.
  Shape concretizations(const engine::MachineInfo& owner, const Word& queue,
                        const DequeueCase& outcome) const;

 private:
  std::size_t prefix_of(const engine::MachineInfo& owner) const;
  bool is_counted(MessageId message) const { return model_->message(message).limit.has_value(); }

  engine::Model* model_;
  std::uint32_t prefix_;
  std::uint32_t exact_sizes_below_;
};

}  // namespace plateau::abstraction
