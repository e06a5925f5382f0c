#include "engine/store/drafts.h"

namespace plateau::engine {

void Drafts::Lane::enlarge() {
  room = 2 * room + 16;
  words.resize(room);
  drafts.resize(room);
}

void Drafts::start(const StateCodec& codec, const UnpackedKeys& sources) {
  codec_ = &codec;
  sources_ = sources.keys();
  count_ = 0;
  lanes_.resize(codec.node_count());
  for (Lane& lane : lanes_) lane.count = 0;
  extras_.clear();
}

void Drafts::apply(std::uint32_t node, Lane& lane) {
  const std::span<Key> ids(lane.words.data(), lane.count);
  codec_->words(node).intern_all(ids);
  const Field field = codec_->id_field(node);
  const std::uint32_t* draft = lane.drafts.data();
  Key* const keys = keys_.data();
  for (const Key wide_id : ids) {
    const auto id = static_cast<std::uint32_t>(wide_id);
    Key& key = keys[*draft++];
    if (field.node == 0 && id != WordTable::kFull && key != kMisfit) [[likely]] {
      key = field.put(key, id);
    } else {
      key = codec_->with_number(key, field, id);
    }
  }
}

std::span<const Key> Drafts::finish() {
  for (std::uint32_t node = 1; node < lanes_.size(); ++node) {
    if (lanes_[node].count != 0) apply(node, lanes_[node]);
  }
  for (const Extra& extra : extras_) {
    Key& key = keys_[extra.draft];
    key = codec_->with_number(key, codec_->place(extra.slot).local, extra.local);
  }
  return {keys_.data(), count_};
}

}  // namespace plateau::engine
