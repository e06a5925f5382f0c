// Gives dense ids to nonzero 64-bit words: lock-free, and at most 16 bytes a word.
//
// The words lie in an array, by id. An open-addressing index holds each id together with some bits
// of its word's hash, from the start of a cache line on, so that one vector operation finds it.
// A thread writes the word first and then publishes the id with a releasing
// compare-and-swap. If another has published the same word meanwhile, the id is left unused.
// A full table refuses new words until its owner grows it, while nobody else uses it.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <span>

#include "support/containers/page_buffer.h"

namespace plateau::engine {

class WordTable {
 public:
  static constexpr std::uint32_t kFull = UINT32_MAX;

  // No id will be above `last_id`.
  explicit WordTable(std::uint32_t last_id);

  const std::uint64_t* by_id() const { return words_; }

  // The id of the word, or kFull.
  std::uint32_t intern(std::uint64_t word);
  // Replaces each word by that. Much faster for each.
  void intern_all(std::span<std::uint64_t> words);

  // The rest must not run beside any other use.
  bool is_full() const { return next_id_.load(std::memory_order_relaxed) >= capacity_; }
  bool can_grow() const { return capacity_ <= last_id_; }
  std::uint32_t used_ids() const;
  std::size_t bytes() const;
  // Must leave room for the ids in use.
  void set_last_id(std::uint32_t last_id);
  void grow();
  // Changes every word in a one-to-one way. Ids stay.
  void rewrite(const std::function<std::uint64_t(std::uint64_t)>& change);

 private:
  struct Index {
    std::size_t home(std::uint64_t hash) const {
      return ((hash >> 32) * lines >> 32) * kSlotsInLine;
    }
    std::size_t after(std::size_t position) const {
      return position + 1 == lines * kSlotsInLine ? 0 : position + 1;
    }
    // Never 0, so that no empty slot has it.
    std::uint32_t tag(std::uint64_t hash) const {
      return (static_cast<std::uint32_t>(hash >> 8) & ~id_mask) | 1U << 31;
    }
    std::atomic_ref<std::uint32_t> operator[](std::size_t position) const {
      return std::atomic_ref(slots[position]);
    }
    std::uint32_t likely_id(std::uint64_t hash) const;

    std::uint32_t* slots = nullptr;  // 0 is an empty slot, so ids start at 1.
    std::size_t lines = 0;
    std::uint32_t id_mask = 0;
  };

  static constexpr std::size_t kSlotsInLine = 16;

  std::size_t look_up(std::span<std::uint64_t> words, std::uint32_t* missed) const;
  std::uint32_t take_id();
  void resize(std::uint32_t room);
  void rebuild();

  Index index_;
  std::uint64_t* words_ = nullptr;
  std::uint32_t room_ = 0;      // For so many words.
  std::uint32_t capacity_ = 0;  // That, or as many as there are ids.
  std::uint32_t last_id_;
  std::uint64_t serial_;  // Tells this table from all others, past and present.
  PageBuffer index_memory_{0};
  PageBuffer word_memory_{0};
  alignas(64) std::atomic<std::uint32_t> next_id_{1};
};

}  // namespace plateau::engine
