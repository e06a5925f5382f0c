#include "frontend/interpret/region_key.h"

namespace plateau::frontend {
namespace {

constexpr std::uint64_t kMostSpelledWeight = 128;
constexpr std::uint64_t kMostWordsOfAPart = 3;  // Its head, its bits, and its place in an order.
constexpr unsigned kSizeShift = 8;
constexpr unsigned kOrderShift = 20;

}  // namespace

void RegionInputs::read(const RegionSite& site) {
  all_.start(site, 0);
  std::size_t index = 0;
  for (const Region::Slot& input : site.region.inputs) {
    starts_[index++] = all_.size_;
    all_.add(site, input.operand);
  }
  starts_[index] = all_.size_;
}

void RegionKey::recall(const RegionSite& site, const RegionInputs& inputs, SlotMask mask) {
  start(site, mask);
  for (std::size_t index = 0; index < site.region.inputs.size(); ++index) {
    if ((site.region.inputs[index].bit & mask) == 0) continue;
    for (std::uint32_t word = inputs.starts_[index]; word < inputs.starts_[index + 1]; ++word) {
      add_word(inputs.all_.words_[word]);
    }
  }
  finish(site);
}

// Two words at most, unless it is spelled out. A value that is likely to be stored goes by its
// number in the pool. Others do if they have one.
void RegionKey::add_other(const Value& value, bool will_be_stored) {
  // A borrowed value never bears its number.
  const bool is_pooled =
      value.is_compound() && (pool_->knows(value) || (will_be_stored && value.owns_contents()) ||
                              value.weight() > kMostSpelledWeight ||
                              size_ + kMostWordsOfAPart * value.weight() > kMostSpelledWords);
  if (is_pooled) return add_word(head(Form::Pooled, pool_->intern(value)));
  spell(value);
}

void RegionKey::spell(const Value& value) {
  const std::uint64_t first = head(static_cast<Form>(value.kind()), value.tag());
  if (value.is_compound()) {
    add_word(first | value.items().size() << kSizeShift | value.order().size() << kOrderShift);
    for (const Value& item : value.items()) {
      if (item.is_compound() && !pool_->knows(item)) {
        spell(item);
      } else {
        add(item, false);
      }
    }
    for (const std::uint32_t entry : value.order()) add_word(entry);
    return;
  }
  add_word(first);
  if (value.kind() == ValueKind::String) return add_word(pool_->intern(Value(value).tagged(0)));
  add_word(value.kind() == ValueKind::Machine ? value.machine().id : value.integer());
}

}  // namespace plateau::frontend
