// Values of a ValuePool that are kept ready for use, by all threads, for as long as the pool lives.
//
// A resident counts no references and bears its number in the Value itself. So it is loaded,
// copied, dropped, stored and looked up in a cache without a look at its contents, which are seldom
// in the processor's cache. Its parts are residents too.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "frontend/value/value.h"
#include "support/containers/page_arena.h"
#include "support/containers/stable_array.h"

namespace plateau::frontend {

// Reading a resident takes two loads, the second of which needs the first.
enum class ResidentStage : bool { Entry, Contents };

class ResidentValues {
 public:
  // How many bytes they may take by now.
  using Allowance = std::function<std::size_t()>;

  explicit ResidentValues(Allowance allowance) : allowance_(std::move(allowance)) {}
  ~ResidentValues();

  bool are_allowed() const { return static_cast<bool>(allowance_); }

  // Null if it is not here.
  [[gnu::always_inline]] Value operator[](std::uint32_t number) const {
    Entry* const entry = entries_.find(number);
    if (entry == nullptr) return {};
    Contents* const contents = std::atomic_ref(entry->contents).load(std::memory_order_acquire);
    if (contents == nullptr) return {};
    return Value::resident(std::atomic_ref(entry->kind).load(std::memory_order_relaxed),
                           std::atomic_ref(entry->tag).load(std::memory_order_relaxed), contents,
                           number);
  }

  void prefetch(std::uint32_t number, ResidentStage stage) const {
    constexpr std::size_t kLine = 64;
    Entry* const entry = entries_.find(number);
    if (entry == nullptr) return;
    if (stage == ResidentStage::Entry) return __builtin_prefetch(entry);
    const void* const contents = std::atomic_ref(entry->contents).load(std::memory_order_relaxed);
    for (std::size_t line = 0; contents != nullptr && line < 3; ++line) {
      __builtin_prefetch(static_cast<const char*>(contents) + line * kLine);
    }
  }

  bool has_room_for(std::uint32_t number, const Value& value) const;
  // A copy of the value, with these items, of which none has contents unless it is a resident.
  void admit(std::uint32_t number, const Value& value, std::span<const Value> items);

 private:
  struct Entry {
    Contents* contents;
    std::uint32_t tag;
    ValueKind kind;
  };

  static std::size_t bytes_of(const Value& value);

  Allowance allowance_;
  StableArray<Entry> entries_;
  alignas(64) std::atomic<std::size_t> bytes_ = 0;
  PageArena arena_;
  std::mutex texts_mutex_;
  std::vector<std::string*> texts_;
};

}  // namespace plateau::frontend
