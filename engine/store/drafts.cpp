#include "engine/store/drafts.h"

namespace plateau::engine {

void Drafts::Lane::enlarge() {
  room = 2 * room + 16;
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
