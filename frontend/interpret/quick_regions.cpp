#include <algorithm>
#include <utility>

#include "frontend/interpret/quick_runner.h"

namespace plateau::frontend {
namespace {

// What a cached update saves besides its own work: a copy, and a search of the pool.
constexpr std::uint64_t kPoolingWork = 120;
constexpr std::uint64_t kLookUpWork = 12;  // And one for each word of the key.

}  // namespace

bool QuickRunner::pass_update(const QuickOp& gate, RegionAccount& account,
                              const QuickRegisters& at) {
  UpdateKey key;
  if (!key.read(quick_.serial(gate.second.index), code_.instructions[gate.address], state_, at)) {
    return false;
  }
  Value& variable = at.slot(gate.first);
  if (const UpdateCache::Entry* const known = cache_->updates().find(key)) {
    variable = known->result;
    work_ += known->work;
    account.note_hit(0, kLookUpWork, kPoolingWork);
    return true;
  }
  const std::uint64_t before = work_;
  evaluate(quick_.op(gate.address));
  cache_->updates().offer(key, variable, static_cast<std::uint32_t>(work_ - before), quick_.pool());
  account.note_miss(2 * kLookUpWork, kPoolingWork);
  return true;
}

const QuickOp* QuickRunner::pass_region(const QuickOp& gate, RegionAccount& account,
                                        QuickRegisters& at) {
  const Region& region = quick_.region(gate.second.index);
  const RegionSite site{region, quick_.serial(gate.second.index), state_, at, quick_.pool()};
  const std::span<const SlotMask> masks = account.masks();
  std::uint64_t cost = 0;
  for (std::size_t tried = 0, ready = 0; tried < masks.size(); ++tried) {
    // Several keys at once, so that their cache misses overlap.
    const std::size_t wanted = tried == 0 && account.has_favourite() ? 1 : masks.size();
    for (; ready < wanted; ++ready) {
      RegionKey& key = cache_->key(ready);
      key.read(site, masks[ready]);
      cache_->prefetch(key);
      cost += kLookUpWork + key.words().size();
    }
    const SlotMask mask = masks[tried];
    RegionCache::Outcome* const known = cache_->find(cache_->key(tried));
    if (known == nullptr) continue;
    // The Interpreter would stop on the way.
    if (work_ + known->work > given_.last_work) break;
    const QuickOp& last = quick_.op(known->last_op);
    Value* value = known->values();
    const Facts& facts = code_.facts[last.address];
    for (const auto& [slot, bit] : region.written) {
      if ((bit & mask) == 0 || !is_live(facts, slot)) continue;
      site.pool.replace_by_resident(*value);
      at.slot(slot) = *value++;
    }
    work_ += known->work;
    touched_ |= mask & region.mask;
    account.note_hit(tried, cost, known->work + (region.is_update ? kPoolingWork : 0));
    return &last;
  }
  return run_region(gate, site, account, at, cost);
}

const QuickOp* QuickRunner::run_region(const QuickOp& gate, const RegionSite& site,
                                       RegionAccount& account, QuickRegisters& at,
                                       std::uint64_t cost) {
  const Region& region = site.region;
  RegionInputs& inputs = cache_->inputs(open_regions_);
  inputs.read(site);
  const std::uint64_t before = work_;
  const SlotMask of_outer_region = std::exchange(touched_, 0);
  ++open_regions_;
  const QuickOp* const last = run_from(gate.next, region.start, region.end);
  --open_regions_;
  if (last == nullptr) return nullptr;
  at.follow(state_);
  const SlotMask mask = account.mask_for(touched_ & region.mask);
  touched_ |= of_outer_region;
  RegionKey& key = cache_->key();
  key.recall(site, inputs, mask);
  account.note_miss(cost + 2 * (kLookUpWork + key.words().size()),
                    work_ - before + (region.is_update ? kPoolingWork : 0));
  cache_->settle(site.pool);
  RegionCache::Outcome& outcome = cache_->store(key, region.written.size());
  outcome.work = static_cast<std::uint32_t>(std::min<std::uint64_t>(work_ - before, UINT32_MAX));
  outcome.last_op = quick_.index_of(*last);
  for (const auto& [slot, bit] : region.written) {
    if ((bit & mask) != 0 && is_live(code_.facts[last->address], slot)) outcome.add(at[slot]);
  }
  return last;
}

}  // namespace plateau::frontend
