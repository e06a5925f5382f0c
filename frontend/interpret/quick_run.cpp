#include "frontend/interpret/quick_run.h"

#include <algorithm>
#include <utility>

#include "frontend/interpret/calls.h"
#include "frontend/interpret/limits.h"
#include "frontend/interpret/quick_registers.h"
#include "frontend/interpret/quick_values.h"
#include "frontend/interpret/region_cache.h"

namespace plateau::frontend {
namespace {

// What a cached update saves besides its own work: a copy, and a search of the pool.
constexpr std::uint64_t kPoolingWork = 120;
constexpr std::uint64_t kLookUpWork = 20;  // And one for each word of the key.

// Each method answers with the op of the running function that it has come to. Null means that it
// has stopped early, and that the state says where.
class QuickRunner {
 public:
  explicit QuickRunner(const QuickRun& given)
      : given_(given),
        code_(given.code),
        quick_(given.quick),
        state_(given.state),
        work_(given.work) {}

  const QuickOp* run_from(QuickOp::Edge edge, Address begin = 0, Address end = UINT32_MAX);
  // As push_call() and pop_call(), for a machine that has come to the op.
  void enter(const QuickOp& call);
  void leave(const QuickOp& last, const QuickOp& call);

 private:
  const QuickOp* stop_early(const QuickOp& op) {
    state_.frames.back().address = op.address;
    return nullptr;
  }

  [[gnu::noinline]] void evaluate(const QuickOp& op);
  [[gnu::noinline]] bool make_tuple(const QuickOp& op, const QuickRegisters& at) const;
  [[gnu::noinline]] bool call(const QuickOp& op);
  [[gnu::noinline]] const QuickOp* pass_region(const QuickOp& gate, RegionAccount& account,
                                               QuickRegisters& at);
  RegionAccount* account_if_due(const QuickOp& gate);
  const QuickOp* run_region(const QuickOp& gate, const RegionSite& site, RegionAccount& account,
                            QuickRegisters& at, std::uint64_t cost);

  const QuickRun& given_;
  const Code& code_;
  QuickCode& quick_;
  MachineState& state_;
  std::uint64_t& work_;
  RegionCache* cache_ = nullptr;
  std::uint32_t open_regions_ = 0;
  SlotMask touched_ = 0;  // Since the innermost open region began.
};

void QuickRunner::evaluate(const QuickOp& op) {
  const Instruction& instruction = code_.instructions[op.address];
  Evaluator evaluator(code_, state_, work_, given_.coverage);
  evaluator.ignore_sharing(given_.ignores_sharing);
  state_.frames.back().address = op.address;
  try {
    if (given_.rules != nullptr) return given_.rules->execute(state_, evaluator);
    if (updates(instruction.op)) return evaluator.update(instruction);
    evaluator.registers().write(instruction.result, evaluator.compute(instruction));
  } catch (Failure& failure) {
    failure.address = op.address;
    throw;
  }
}

// False if it is past a limit.
bool QuickRunner::make_tuple(const QuickOp& op, const QuickRegisters& at) const {
  const Instruction& instruction = code_.instructions[op.address];
  const auto field = [&](std::size_t i) -> const Value& {
    const Operand input = instruction.inputs[i];
    return at[input.space == Space::None ? Operand{} : input];
  };
  Value made =
      Value::generate(ValueKind::Tuple, instruction.detail, instruction.inputs.size(), field);
  if (made.weight() > kMaxValueWeight || made.depth() > kMaxValueDepth) return false;
  at.slot(op.result) = std::move(made);
  return true;
}

// The new frame's address is left to the run.
[[gnu::always_inline]] inline void QuickRunner::enter(const QuickOp& call) {
  work_ += kTransferWork;
  state_.frames.back().address = call.address;
  if (call.argument_count > 2) return push_call(code_, state_, code_.instructions[call.address]);
  const auto base = static_cast<std::uint32_t>(state_.slots.size());
  add_slots(state_, call.callee_locals);
  if (call.argument_count > 0) {
    const QuickRegisters at(code_, state_);
    state_.slots[base] = at[call.first];
    if (call.argument_count > 1) state_.slots[base + 1] = at[call.second];
  }
  state_.frames.emplace_back().base = base;
}

[[gnu::always_inline]] inline void QuickRunner::leave(const QuickOp& last, const QuickOp& call) {
  work_ += kTransferWork;
  const std::uint32_t base = state_.frames.back().base;
  if (call.result.space != Space::None) {
    const QuickRegisters at(code_, state_);
    const bool is_local = call.result.space == Space::Local;
    const std::uint32_t place = call.result.index + (is_local ? state_.frames.end()[-2].base : 0);
    state_.slots[place] = at[last.first];
  }
  keep_slots(state_, base);
  state_.frames.pop_back();
}

bool QuickRunner::call(const QuickOp& op) {
  if (work_ > given_.last_work) return stop_early(op) != nullptr;
  const SlotMask of_caller = touched_;
  enter(op);
  const QuickOp* const last = run_from(op.other);
  if (last == nullptr) return false;
  if (last->kind != QuickKind::Return) return stop_early(*last) != nullptr;
  touched_ = of_caller | ((touched_ | last->touched) & kVariableMask);
  leave(*last, op);
  return true;
}

[[gnu::always_inline]] inline RegionAccount* QuickRunner::account_if_due(const QuickOp& gate) {
  if (open_regions_ == RegionCache::kMostOpenRegions ||
      state_.notes.size() > RegionKey::kMostNotes) {
    return nullptr;
  }
  if (cache_ == nullptr) cache_ = &RegionCache::of_thread();
  RegionAccount& account = cache_->account(quick_.serial(gate.second.index));
  return account.is_due() ? &account : nullptr;
}

const QuickOp* QuickRunner::pass_region(const QuickOp& gate, RegionAccount& account,
                                        QuickRegisters& at) {
  const Region& region = quick_.region(gate.second.index);
  const RegionSite site{region, quick_.serial(gate.second.index), state_, at, quick_.pool()};
  RegionKey& key = cache_->key();
  std::uint64_t cost = 0;
  for (std::size_t tried = 0; tried < account.masks().size(); ++tried) {
    const SlotMask mask = account.masks()[tried];
    key.read(site, mask);
    cost += kLookUpWork + key.words().size();
    RegionCache::Outcome* const known = cache_->find(key);
    if (known == nullptr) continue;
    // The Interpreter would stop on the way.
    if (work_ + known->work > given_.last_work) break;
    const QuickOp& last = quick_.op(known->last_op);
    const Value* value = known->values();
    for (const auto& [slot, bit] : region.written) {
      if ((bit & mask) != 0 && is_live(code_.facts[last.address], slot)) at.slot(slot) = *value++;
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
  RegionCache::Outcome& outcome = cache_->store(key, region.written.size());
  outcome.work = static_cast<std::uint32_t>(std::min<std::uint64_t>(work_ - before, UINT32_MAX));
  outcome.last_op = static_cast<std::uint32_t>(quick_.index_of(*last));
  for (const auto& [slot, bit] : region.written) {
    if ((bit & mask) != 0 && is_live(code_.facts[last->address], slot)) outcome.add(at[slot]);
  }
  return last;
}

const QuickOp* QuickRunner::run_from(QuickOp::Edge edge, Address begin, Address end) {
  QuickRegisters at(code_, state_);
  const QuickValues values(quick_.first_mark());
  std::uint64_t done = work_;  // Kept in a register between calls.
  SlotMask touched = 0;        // Likewise.
  const QuickOp* op = nullptr;
  const auto answer = [&](bool truth) __attribute__((always_inline)) {
    at.slot(op->result) = Value::of_bool(truth);
    if (!truth) edge = op->other;
  };
  const auto wrap = [&](std::uint64_t number) __attribute__((always_inline)) {
    at.slot(op->result) = Value::of_int(static_cast<std::int64_t>(number));
  };
  const auto copy = [&](const Value* part) __attribute__((always_inline)) {
    if (part != nullptr) at.slot(op->result) = *part;
    return part != nullptr;
  };
  const auto borrow = [&](const Value* part) __attribute__((always_inline)) {
    if (part != nullptr) at.slot(op->result) = part->borrow();
    return part != nullptr;
  };
  for (;;) {
    op = edge.to;
    done += edge.work;
    if (op->address - begin >= end - begin || op->kind <= QuickKind::Return) break;
    edge = op->next;
    touched |= op->touched;
    const Value& first = at[op->first];
    switch (op->kind) {
      case QuickKind::Stop:
      case QuickKind::LoudCall:
      case QuickKind::Return:
      case QuickKind::Pass:
        continue;
      case QuickKind::Loop:
        if (done <= given_.last_work) continue;
        work_ = done;
        return stop_early(*op);
      case QuickKind::Check:
        if (given_.coverage != nullptr)
          given_.coverage->note_mark(mark_of_way(op->address, first.truth()));
        [[fallthrough]];
      case QuickKind::Branch:
        if (!first.truth()) edge = op->other;
        continue;
      case QuickKind::Call:
        work_ = done;
        if (!call(*op)) return nullptr;
        done = work_;
        at.follow(state_);
        continue;
      case QuickKind::Update:
        // Only the first since the variable was loaded: the later ones are made in place.
        if (!first.is_compound() || !quick_.pool().knows(first)) continue;
        [[fallthrough]];
      case QuickKind::Region: {
        RegionAccount* const account = done <= given_.last_work ? account_if_due(*op) : nullptr;
        if (account == nullptr) continue;
        work_ = done;
        edge = {pass_region(*op, *account, at)};
        if (edge.to == nullptr) return nullptr;
        done = work_;
        continue;
      }
      case QuickKind::Evaluate:
        break;
      case QuickKind::Move:
        at.slot(op->result) = first;
        continue;
      case QuickKind::Tuple:
        if (!make_tuple(*op, at)) break;
        continue;
      case QuickKind::Field:
        if (!copy(QuickValues::field(first, op->second.index))) break;
        continue;
      case QuickKind::BorrowField:
        if (!borrow(QuickValues::field(first, op->second.index))) break;
        continue;
      case QuickKind::Element:
        if (!copy(values.element(first, at[op->second]))) break;
        continue;
      case QuickKind::BorrowElement:
        if (!borrow(values.element(first, at[op->second]))) break;
        continue;
      case QuickKind::SizeOf:
        if (!first.is_compound()) break;
        wrap(entry_count(first));
        continue;
      case QuickKind::Add:
        if (!values.are_integers(first, at[op->second])) break;
        wrap(static_cast<std::uint64_t>(first.integer()) +
             static_cast<std::uint64_t>(at[op->second].integer()));
        continue;
      case QuickKind::Subtract:
        if (!values.are_integers(first, at[op->second])) break;
        wrap(static_cast<std::uint64_t>(first.integer()) -
             static_cast<std::uint64_t>(at[op->second].integer()));
        continue;
      case QuickKind::Multiply:
        if (!values.are_integers(first, at[op->second])) break;
        wrap(static_cast<std::uint64_t>(first.integer()) *
             static_cast<std::uint64_t>(at[op->second].integer()));
        continue;
      case QuickKind::Not:
        answer(!first.truth());
        continue;
      case QuickKind::Contains: {
        const Value& whole = at[op->second];
        const bool is_set = whole.kind() == ValueKind::Set;
        if ((!is_set && whole.kind() != ValueKind::Map) || !values.can_search(whole, first)) break;
        answer((is_set ? look_up_in<1>(whole, first) : look_up_in<2>(whole, first)).found);
        continue;
      }
      case QuickKind::Less:
        if (!values.are_integers(first, at[op->second])) break;
        answer(first.integer() < at[op->second].integer());
        continue;
      case QuickKind::LessEqual:
        if (!values.are_integers(first, at[op->second])) break;
        answer(first.integer() <= at[op->second].integer());
        continue;
      case QuickKind::Equal:
      case QuickKind::NotEqual:
        if (!values.are_atoms(first, at[op->second])) break;
        answer((first.integer() == at[op->second].integer()) == (op->kind == QuickKind::Equal));
        continue;
    }
    work_ = done;
    evaluate(*op);
    done = work_;
    if (op->kind >= QuickKind::Not && !at[op->result].truth()) edge = op->other;
  }
  work_ = done;
  touched_ |= touched;
  return op;
}

}  // namespace

void QuickRun::run() {
  const auto may_call = [&] { return state.frames.size() + kMaxQuietCalls + 1 < kMaxCallDepth; };
  if (!may_call()) return;
  QuickRunner runner(*this);
  for (QuickOp::Edge edge = quick.start(state.address());;) {
    const QuickOp* last = edge.to;
    if (last->kind <= QuickKind::Return) {
      work += edge.work;
    } else {
      last = runner.run_from(edge);
      if (last == nullptr) return;
    }
    if (last->kind == QuickKind::LoudCall && work <= last_work && may_call()) {
      runner.enter(*last);
      edge = last->other;
    } else if (last->kind == QuickKind::Return && state.frames.size() > 1) {
      const Address caller = state.frames.end()[-2].address;
      runner.leave(*last, quick.op(caller));
      edge = quick.start(caller + 1);
    } else {
      state.frames.back().address = last->address;
      return;
    }
  }
}

}  // namespace plateau::frontend
