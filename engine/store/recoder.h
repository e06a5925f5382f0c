// Turns keys of one codec into keys of another, and can renumber the queues on the way.
#pragma once

#include <span>
#include <vector>

#include "engine/store/state_codec.h"
#include "engine/store/unpacked_keys.h"

namespace plateau::engine {

// One for each thread.
class Recoder {
 public:
  // `queue_maps` is by slot, and then by old queue.
  Recoder(const StateCodec& from, const StateCodec& to,
          std::span<const std::vector<QueueIndex>> queue_maps = {});

  // In place. False if some new key does not fit, and then the keys are spoilt.
  bool operator()(std::span<Key> keys);

 private:
  bool carry(const Field& from, const Field& to, const QueueIndex* map, std::size_t count);
  bool recode_rows(std::span<Key> keys);

  const StateCodec& from_;
  const StateCodec& to_;
  std::span<const std::vector<QueueIndex>> queue_maps_;
  UnpackedKeys old_words_;
  std::vector<Key> new_words_;  // By node, and then by row.
};

}  // namespace plateau::engine
