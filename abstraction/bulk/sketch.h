// An abstract queue. The newest copies of each message keep their order. Older ones are loose: they
// may stand anywhere before those, and are counted only up to a point.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace plateau::abstraction::bulk {

// A message, in the numbering of one queue.
using Letter = std::uint32_t;

// How many copies of one message are kept. With neither, a queue is the set of its messages.
struct Copies {
  std::uint32_t ordered = 0;
  std::uint32_t counted = 0;  // One loose copy more than this stands for any greater number too.
};

class Sketch {
 public:
  struct Dequeue;

  Sketch() = default;
  // From what encode() gave.
  explicit Sketch(std::span<const std::uint32_t> code);
  std::vector<std::uint32_t> encode() const;

  void append(Letter letter, Copies kept);

  // Every way in which taking the first accepted message can turn out.
  std::vector<Dequeue> dequeues(const std::function<bool(Letter)>& is_accepted,
                                const std::function<Copies(Letter)>& kept) const;

  // The fewest such messages in any queue that it stands for.
  std::uint32_t least(const std::function<bool(Letter)>& is_wanted) const;

 private:
  std::vector<Letter> ordered_;
  std::vector<Letter> loose_;  // Sorted.
};

struct Sketch::Dequeue {
  Letter letter = 0;
  Sketch rest;
  bool guesses_count = false;  // It takes a copy that may not be there.
};

}  // namespace plateau::abstraction::bulk
