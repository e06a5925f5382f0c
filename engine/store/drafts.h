// New keys that are made by changing numbers in unpacked ones. Changed words are interned later,
// a table at a time, so that their cache misses overlap.
//
// Only a draft's final words are interned. So a state that is stored is never a misfit, however
// full the tables are, and a search that only looks states up need not make room.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/store/state_codec.h"
#include "engine/store/unpacked_keys.h"

namespace plateau::engine {

class Drafts {
  struct Change {
    const Field* field;
    std::uint32_t draft;
    std::uint32_t value;
  };

  // The changed words of one node, at most one for each draft.
  struct Lane {
    void enlarge(std::size_t more = 1);

    [[gnu::always_inline]] void add(Key word, std::uint32_t draft) {
      if (count == room) [[unlikely]] {
        enlarge();
      }
      const std::size_t at = count;
      words[at] = word;
      drafts[at] = draft;
      count = at + 1;
    }

    std::size_t count = 0;
    std::size_t room = 0;
    std::vector<Key> words;
    std::vector<std::uint32_t> drafts;
    std::vector<Change> changes;  // Still to be made in those words, or in further ones.
  };

 public:
  // The state of a row with one local state and one queue replaced.
  struct Edit {
    LocalIndex local;
    QueueIndex queue;
    Row row;
  };

  // Adds drafts. It is a value of its own so that a loop can keep it in registers.
  class Pen {
   public:
    // The state of that row with one local state and one queue replaced.
    [[gnu::always_inline]] void add(Row row, const Column& locals, LocalIndex local,
                                    const Column& queues, QueueIndex queue) {
      const std::uint32_t draft = count_++;
      rows_[draft] = row;
      if (local > locals.field.most || queue > queues.field.most) [[unlikely]] {
        keys_[draft] = kMisfit;
        return;
      }
      const Key first = locals.field.put(locals.words[row], local);
      if (lanes_ == nullptr) {
        keys_[draft] = queues.field.put(first, queue);
        return;
      }
      keys_[draft] = sources_[row];
      const std::uint32_t node = queues.field.node;
      if (locals.field.node == node) {
        lanes_[node].add(queues.field.put(first, queue), draft);
      } else {
        lanes_[node].add(queues.field.put(queues.words[row], queue), draft);
        lanes_[locals.field.node].add(first, draft);
      }
    }

   private:
    friend class Drafts;

    const Key* sources_;
    Key* keys_;
    Row* rows_;
    Lane* lanes_;  // Null if keys hold their numbers directly.
    std::uint32_t count_;
  };

  void start(const StateCodec& codec, const UnpackedKeys& sources);

  // Faster for each than a pen.
  void add_all(std::span<const Edit> edits, Column locals, Column queues);

  // A pen with room for that many drafts. They count once it is given back.
  Pen open(std::size_t room) {
    if (count_ + room > keys_.size()) [[unlikely]] {
      enlarge(count_ + room);
    }
    Pen pen;
    pen.sources_ = sources_->keys();
    pen.rows_ = rows_.data();
    pen.keys_ = keys_.data();
    pen.lanes_ = lanes_.size() == 1 ? nullptr : lanes_.data();
    pen.count_ = count_;
    return pen;
  }

  void close(const Pen& pen) { count_ = pen.count_; }

  std::uint32_t count() const { return count_; }

  // The row that each draft was made from.
  std::span<const Row> rows() const { return {rows_.data(), count_}; }
  // For the rarer steps that change a third number. The field must be the codec's own.
  void also_set(std::uint32_t draft, const Field& field, std::uint32_t value);

  // The keys, with kMisfit for each that the codec cannot hold.
  std::span<const Key> finish();

 private:
  void enlarge(std::size_t drafts);
  void merge_changes(Lane& lane);
  void intern_words(std::uint32_t node, Lane& lane);

  const StateCodec* codec_ = nullptr;
  const UnpackedKeys* sources_ = nullptr;
  std::uint32_t count_ = 0;
  std::vector<Key> keys_;  // These three by draft.
  std::vector<Row> rows_;
  std::vector<std::uint32_t> places_in_lane_;
  std::vector<Lane> lanes_;  // By node.
};

}  // namespace plateau::engine
