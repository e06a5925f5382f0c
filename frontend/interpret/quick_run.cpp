#include "frontend/interpret/quick_run.h"

#include <array>
#include <span>

#include "frontend/interpret/calls.h"
#include "frontend/interpret/limits.h"
#include "frontend/interpret/quick_runner.h"
#include "frontend/interpret/quick_values.h"

namespace plateau::frontend {
namespace {

bool is_within_limits(const Value& value) {
  return value.weight() <= kMaxValueWeight && value.depth() <= kMaxValueDepth;
}

}  // namespace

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
  constexpr std::size_t kMostFieldsToLookUp = 4;
  const std::array<Operand, 2> pair{op.first, op.second};
  const std::span<const Operand> inputs = op.argument_count <= 2
                                              ? std::span(pair.data(), op.argument_count)
                                              : std::span(code_.instructions[op.address].inputs);
  const auto field = [&](std::size_t i) -> const Value& {
    return at[inputs[i].space == Space::None ? Operand{} : inputs[i]];
  };
  // What is cached may decide whether a value is shared only while that changes no count.
  if (given_.ignores_sharing && inputs.size() <= kMostFieldsToLookUp) {
    std::array<Value, kMostFieldsToLookUp> fields;
    std::size_t count = 0;
    for (; count < inputs.size() && !field(count).owns_contents(); ++count)
      fields[count] = field(count).borrow();
    Value known = count < inputs.size()
                      ? Value()
                      : quick_.pool().recent_tuple(op.detail, {fields.data(), count});
    if (!known.is_null() && is_within_limits(known)) {
      at.slot(op.result) = std::move(known);
      return true;
    }
  }
  Value made = Value::generate(ValueKind::Tuple, op.detail, inputs.size(), field);
  if (!is_within_limits(made)) return false;
  at.slot(op.result) = std::move(made);
  return true;
}

// The new frame's address is left to the run.
[[gnu::always_inline]] inline void QuickRunner::enter(const QuickOp& call) {
  state_.frames.back().address = call.address;
  if (call.argument_count > 2) return push_call(code_, state_, code_.instructions[call.address]);
  const auto base = static_cast<std::uint32_t>(state_.slots.size());
  state_.slots.add(call.detail);
  if (call.argument_count > 0) {
    const QuickRegisters at(code_, state_);
    state_.slots[base] = at[call.first];
    if (call.argument_count > 1) state_.slots[base + 1] = at[call.second];
  }
  state_.frames.emplace_back().base = base;
}

[[gnu::always_inline]] inline void QuickRunner::leave(const QuickOp& last, const QuickOp& call) {
  const std::uint32_t base = state_.frames.back().base;
  if (call.result.space != Space::None) {
    const QuickRegisters at(code_, state_);
    const bool is_local = call.result.space == Space::Local;
    const std::uint32_t place = call.result.index + (is_local ? state_.frames.end()[-2].base : 0);
    state_.slots[place] = at[last.first];
  }
  state_.slots.keep(base);
  state_.frames.pop_back();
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

const QuickOp* QuickRunner::run_from(QuickOp::Edge start, Address begin, Address end) {
  struct Caller {
    const QuickOp* call;
    SlotMask touched;
  };
  std::array<Caller, kMaxQuietCalls + 1> callers;
  std::size_t depth = 0;
  QuickRegisters at(code_, state_);
  const QuickValues values(quick_.first_mark());
  std::uint64_t done = work_;  // Kept in a register between calls.
  SlotMask touched = 0;        // Likewise.
  const QuickOp* const ops = &quick_.op(0);
  const QuickOp* op = nullptr;
  const QuickOp::Edge* edge = &start;
  const auto answer = [&](bool truth) __attribute__((always_inline)) {
    at.slot(op->result) = Value::of_bool(truth);
    if (!truth) edge = &op->other;
  };
  const auto finish = [&]() __attribute__((always_inline)) {
    work_ = done;
    touched_ |= touched;
    return depth == 0 ? op : stop_early(*op);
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
  for (;; touched |= op->touched) {
    op = ops + edge->to;
    done += edge->work;
    if (op->address - begin >= end - begin && depth == 0) return finish();
    edge = &op->next;
    const Value& first = at[op->first];
    switch (op->kind) {
      case QuickKind::Stop:
      case QuickKind::LoudCall:
        return finish();
      case QuickKind::Return: {
        if (depth == 0) return finish();
        const Caller& caller = callers[--depth];
        touched |= std::exchange(touched_, 0) | op->touched;
        touched = caller.touched | (touched & kVariableMask);
        leave(*op, *caller.call);
        at.follow(state_);
        done += kTransferWork;
        op = caller.call;
        edge = &op->next;
        continue;
      }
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
        if (!first.truth()) edge = &op->other;
        continue;
      case QuickKind::Call:
        if (done > given_.last_work) {
          work_ = done;
          return stop_early(*op);
        }
        callers[depth++] = {op, touched | touched_};
        enter(*op);
        at.follow(state_);
        done += kTransferWork;
        edge = &op->other;
        continue;
      case QuickKind::Update:
        // Only the first since the variable was loaded: the later ones are made in place.
        if (!first.is_compound() || !quick_.pool().knows(first)) continue;
        [[fallthrough]];
      case QuickKind::Region: {
        RegionAccount* const account = done <= given_.last_work ? account_if_due(*op) : nullptr;
        if (account == nullptr) continue;
        work_ = done;
        if (op->kind == QuickKind::Update && pass_update(*op, *account, at)) {
          op = ops + op->address;
          edge = &op->next;
        } else {
          const QuickOp* const last = pass_region(*op, *account, at);
          if (last == nullptr) return nullptr;
          edge = &(start = {quick_.index_of(*last)});
        }
        done = work_;
        continue;
      }
      case QuickKind::Evaluate:
        break;
      case QuickKind::Move:
        at.slot(op->result) = first;
        continue;
      case QuickKind::Self:
        at.slot(op->result) = Value::of_machine(*state_.self, op->detail);
        continue;
      case QuickKind::Tuple:
        if (!make_tuple(*op, at)) break;
        continue;
      case QuickKind::Pooled:
        at.slot(op->result) = quick_.pool()[op->detail];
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
    if (op->kind >= QuickKind::Not && !at[op->result].truth()) edge = &op->other;
  }
}

void QuickRun::run() {
  const auto may_call = [&] { return state.frames.size() + kMaxQuietCalls + 1 < kMaxCallDepth; };
  if (!may_call()) return;
  QuickRunner runner(*this);
  for (QuickOp::Edge edge = quick.start(state.address());;) {
    const QuickOp* last = &quick.op(edge.to);
    if (last->kind <= QuickKind::Return) {
      work += edge.work;
    } else {
      last = runner.run_from(edge);
      if (last == nullptr) return;
    }
    if (last->kind == QuickKind::LoudCall && work <= last_work && may_call()) {
      work += kTransferWork;
      runner.enter(*last);
      edge = last->other;
    } else if (last->kind == QuickKind::Return && state.frames.size() > 1) {
      const Address caller = state.frames.end()[-2].address;
      work += kTransferWork;
      runner.leave(*last, quick.op(caller));
      edge = quick.start(caller + 1);
    } else {
      state.frames.back().address = last->address;
      return;
    }
  }
}

}  // namespace plateau::frontend
