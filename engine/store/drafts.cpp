#include "engine/store/drafts.h"

#include <algorithm>

namespace plateau::engine {

void Drafts::Lane::enlarge(std::size_t more) {
  room = (2 * room) + std::max<std::size_t>(more, 16);
  words.resize(room);
  drafts.resize(room);
}

void Drafts::start(const StateCodec& codec, const UnpackedKeys& sources) {
  codec_ = &codec;
  sources_ = &sources;
  count_ = 0;
  lanes_.resize(codec.node_count());
  for (Lane& lane : lanes_) {
    lane.count = 0;
    lane.changes.clear();
  }
}

void Drafts::enlarge(std::size_t drafts) {
  places_in_lane_.resize(2 * drafts);
  rows_.resize(2 * drafts);
  keys_.resize(2 * drafts);
}

void Drafts::add_all(std::span<const Edit> edits, Column locals, Column queues) {
  if (edits.empty()) return;
  if (count_ + edits.size() > keys_.size()) enlarge(count_ + edits.size());
  Key* const keys = keys_.data();
  const auto draft_each = [&, rows = rows_.data()](const auto& key_for) {
    std::uint32_t draft = count_;
    for (const auto [local, queue, row] : edits) {
      rows[draft] = row;
      if (local > locals.field.most || queue > queues.field.most) [[unlikely]] {
        keys[draft] = kMisfit;
      } else {
        keys[draft] = key_for(draft, row, locals.field.put(locals.words[row], local), queue);
      }
      ++draft;
    }
    count_ = draft;
  };
  if (lanes_.size() == 1) {
    return draft_each([&](std::uint32_t, Row, Key word, QueueIndex queue) {
      return queues.field.put(word, queue);
    });
  }
  const auto with_room = [&](std::uint32_t node) -> Lane& {
    Lane& lane = lanes_[node];
    if (lane.count + edits.size() > lane.room) lane.enlarge(edits.size());
    return lane;
  };
  const Key* const sources = sources_->keys();
  Lane& lane = with_room(queues.field.node);
  Key* words = &lane.words[lane.count];
  std::uint32_t* const drafts = &lane.drafts[lane.count];
  std::size_t added = 0;
  if (locals.field.node == queues.field.node) {
    draft_each([&](std::uint32_t draft, Row row, Key word, QueueIndex queue) {
      words[added] = queues.field.put(word, queue);
      drafts[added++] = draft;
      return sources[row];
    });
  } else {
    Lane& other = with_room(locals.field.node);
    draft_each([&, other_words = &other.words[other.count]](std::uint32_t draft, Row row, Key word,
                                                            QueueIndex queue) {
      other_words[added] = word;
      words[added] = queues.field.put(queues.words[row], queue);
      drafts[added++] = draft;
      return sources[row];
    });
    std::copy_n(drafts, added, &other.drafts[other.count]);
    other.count += added;
  }
  lane.count += added;
}

void Drafts::also_set(std::uint32_t draft, const Field& field, std::uint32_t value) {
  static_assert(WordTable::kFull >> Field::kMaxWidth != 0, "no field can hold it");
  Key& key = keys_[draft];
  if (key == kMisfit || value > field.most) {
    key = kMisfit;
  } else if (field.node == 0) {
    key = field.put(key, value);
  } else {
    lanes_[field.node].changes.push_back({&field, draft, value});
  }
}

// A stale place is told by the lane, which then names another draft there.
void Drafts::merge_changes(Lane& lane) {
  for (std::uint32_t place = 0; place < lane.count; ++place) {
    places_in_lane_[lane.drafts[place]] = place;
  }
  for (const auto& [field, draft, value] : lane.changes) {
    std::uint32_t& place = places_in_lane_[draft];
    if (place >= lane.count || lane.drafts[place] != draft) {
      place = static_cast<std::uint32_t>(lane.count);
      lane.add(sources_->column(*field).words[rows_[draft]], draft);
    }
    lane.words[place] = field->put(lane.words[place], value);
  }
}

void Drafts::intern_words(std::uint32_t node, Lane& lane) {
  const std::span<Key> ids(lane.words.data(), lane.count);
  codec_->words(node).intern_all(ids);
  const Field field = codec_->id_field(node);
  const std::uint32_t* next_draft = lane.drafts.data();
  Key* const keys = keys_.data();
  for (const Key wide_id : ids) {
    const auto id = static_cast<std::uint32_t>(wide_id);
    const std::uint32_t draft = *next_draft++;
    if (field.node == 0 && id != WordTable::kFull && keys[draft] != kMisfit) [[likely]] {
      keys[draft] = field.put(keys[draft], id);
    } else {
      also_set(draft, codec_->id_field(node), id);
    }
  }
}

// From the last node back, so that a parent has the ids of its children.
std::span<const Key> Drafts::finish() {
  for (std::uint32_t node = codec_->node_count() - 1; node > 0; --node) {
    Lane& lane = lanes_[node];
    if (!lane.changes.empty()) merge_changes(lane);
    if (lane.count != 0) intern_words(node, lane);
  }
  return {keys_.data(), count_};
}

}  // namespace plateau::engine
