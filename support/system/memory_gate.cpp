#include "support/system/memory_gate.h"

#include <mutex>
#include <utility>
#include <vector>

namespace plateau {
namespace {

constexpr std::size_t kLargeClaim = 1 << 20;

struct Gates {
  std::mutex mutex;
  std::vector<const MemoryGate::Keeper*> keepers;
  std::size_t claimed = 0;
};

Gates& process_gates() {
  static Gates gates;
  return gates;
}

}  // namespace

MemoryGate::MemoryGate(Keeper keeper) : keeper_(std::move(keeper)) {
  const std::lock_guard lock(process_gates().mutex);
  process_gates().keepers.push_back(&keeper_);
}

MemoryGate::~MemoryGate() {
  const std::lock_guard lock(process_gates().mutex);
  std::erase(process_gates().keepers, &keeper_);
}

MemoryClaim::MemoryClaim(std::size_t bytes) {
  if (bytes < kLargeClaim) return;
  Gates& gates = process_gates();
  const std::lock_guard lock(gates.mutex);
  if (!gates.keepers.empty()) (*gates.keepers.back())(gates.claimed + bytes);
  gates.claimed += bytes;
  bytes_ = bytes;
}

MemoryClaim::~MemoryClaim() {
  if (bytes_ == 0) return;
  const std::lock_guard lock(process_gates().mutex);
  process_gates().claimed -= bytes_;
}

}  // namespace plateau
