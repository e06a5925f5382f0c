// The queue of one machine in a simulator. Unlike a deque, it costs nothing until it is used.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

struct QueuedMessage {
  EventIndex event = 0;
  Value payload;
  std::uint64_t number = 0;
};

class MessageQueue {
 public:
  const QueuedMessage* begin() const { return messages_.data() + taken_; }
  const QueuedMessage* end() const { return messages_.data() + messages_.size(); }
  bool empty() const { return taken_ == messages_.size(); }
  std::size_t size() const { return messages_.size() - taken_; }
  const QueuedMessage& front() const { return *begin(); }
  const QueuedMessage& back() const { return messages_.back(); }

  void push_back(QueuedMessage message) { messages_.push_back(std::move(message)); }

  // Takes time for the messages before it, as finding it does.
  QueuedMessage take(std::size_t place) {
    const auto first = messages_.begin() + static_cast<std::ptrdiff_t>(taken_);
    const auto wanted = first + static_cast<std::ptrdiff_t>(place);
    QueuedMessage message = std::move(*wanted);
    std::move_backward(first, wanted, wanted + 1);
    if (2 * ++taken_ >= messages_.size()) {
      messages_.erase(messages_.begin(), first + 1);
      taken_ = 0;
    }
    return message;
  }

  void clear() {
    messages_.clear();
    taken_ = 0;
  }

 private:
  std::vector<QueuedMessage> messages_;
  std::size_t taken_ = 0;  // So many of the first are gone.
};

}  // namespace plateau::frontend
