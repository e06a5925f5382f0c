#include "frontend/interpret/quick_run.h"

#include <array>

#include "frontend/interpret/calls.h"
#include "frontend/interpret/limits.h"
#include "frontend/interpret/region_cache.h"
#include "frontend/interpret/state_bytes.h"
#include "frontend/value/collections.h"

namespace plateau::frontend {
namespace {

// As Registers, without a branch.
class QuickRegisters {
 public:
  QuickRegisters(const Code& code, MachineState& state) {
    static const Value null;
    bases_ = {&null, code.constants.data()};
    follow(state);
  }

  void follow(MachineState& state) {
    bases_[static_cast<std::size_t>(Space::Variable)] = state.slots.data();
    bases_[static_cast<std::size_t>(Space::Local)] = state.slots.data() + state.frames.back().base;
  }

  const Value& operator[](Operand operand) const {
    return bases_[static_cast<std::size_t>(operand.space)][operand.index];
  }
  // Of a variable or local.
  Value& slot(Operand operand) const { return const_cast<Value&>((*this)[operand]); }

 private:
  std::array<const Value*, 4> bases_;
};

void put_slot(Encoder& out, const QuickRegisters& registers, Operand slot) {
  if (slot.space == Space::Local) return out.passing_value(registers[slot]);
  out.value(registers[slot]);
}

bool are_integers(const Value& left, const Value& right) {
  return left.kind() == ValueKind::Int && right.kind() == ValueKind::Int;
}

bool is_set_or_map(const Value& value) {
  return value.kind() == ValueKind::Map || value.kind() == ValueKind::Set;
}

// Null if it is not there.
[[gnu::always_inline]] inline const Value* quick_element(const Value& whole, const Value& key) {
  if (whole.kind() == ValueKind::Map) {
    const Lookup lookup = look_up(whole, key);
    return lookup.found ? &whole.items()[2 * lookup.entry + 1] : nullptr;
  }
  const auto index = static_cast<std::size_t>(key.integer());
  const bool is_there = whole.kind() == ValueKind::Seq && index < whole.items().size();
  return is_there ? &whole.items()[index] : nullptr;
}

// Each method answers with the op of the running function that it has come to. Null means that it
// has stopped early, and that the state says where.
class QuickRunner : private QuickRun {
 public:
  explicit QuickRunner(const QuickRun& given) : QuickRun(given) {}

  const QuickOp* run_from(QuickOp::Edge edge, Address begin = 0, Address end = UINT32_MAX);

 private:
  // Each takes some of the thread's stack.
  static constexpr std::uint32_t kMostOpenRegions = 24;

  const QuickOp* stop_early(const QuickOp& op) {
    state.frames.back().address = op.address;
    return nullptr;
  }

  [[gnu::noinline]] void evaluate(const QuickOp& op);
  [[gnu::noinline]] bool call(const QuickOp& op);
  [[gnu::noinline]] const QuickOp* pass_region(const QuickOp& gate, RegionAccount& account);
  const QuickOp* recall(const Region& region, std::string_view outcome);

  RegionCache* cache_ = nullptr;
  std::uint32_t open_regions_ = 0;
};

void QuickRunner::evaluate(const QuickOp& op) {
  const Instruction& instruction = code.instructions[op.address];
  Evaluator evaluator(code, state, work, coverage);
  evaluator.ignore_sharing(ignores_sharing);
  try {
    if (updates(instruction.op)) return evaluator.update(instruction);
    evaluator.registers().write(instruction.result, evaluator.compute(instruction));
  } catch (Failure& failure) {
    failure.address = state.frames.back().address = op.address;
    throw;
  }
}

bool QuickRunner::call(const QuickOp& op) {
  state.frames.back().address = op.address;
  if (work > last_work) return false;
  work += kTransferWork;
  push_call(code, state, code.instructions[op.address]);
  const QuickOp* const last = run_from(op.other);
  if (last == nullptr) return false;
  state.frames.back().address = last->address;
  if (code.instructions[last->address].op != Op::Return) return false;
  work += kTransferWork;
  return pop_call(code, state);
}

// Null if the Interpreter would have stopped on the way.
const QuickOp* QuickRunner::recall(const Region& region, std::string_view outcome) {
  Decoder decoder(outcome, identities, &quick.pool());
  const std::uint64_t saved = decoder.number();
  if (work + saved > last_work) return nullptr;
  work += saved;
  const QuickOp& last = quick.op(decoder.number());
  const QuickRegisters registers(code, state);
  for (const Operand slot : region.written) {
    if (is_live(code.facts[last.address], slot)) registers.slot(slot) = decoder.value();
  }
  return &last;
}

const QuickOp* QuickRunner::pass_region(const QuickOp& gate, RegionAccount& account) {
  const Region& region = quick.region(gate.second.index);
  QuickRegisters registers(code, state);
  Encoder key(&quick.pool());
  key.number(quick.serial(gate.second.index));
  key.number(state.self->id);
  for (const Operand slot : region.inputs) put_slot(key, registers, slot);
  const std::uint64_t before = work;
  if (const std::optional<std::string_view> known = cache_->find(key.bytes())) {
    if (const QuickOp* const last = recall(region, *known)) {
      account.note_hit(region.inputs.size(), work - before);
      return last;
    }
  }
  ++open_regions_;
  const QuickOp* const last = run_from(gate.next, region.start, region.end);
  --open_regions_;
  account.note_miss(region.inputs.size(), work - before);
  if (last == nullptr) return nullptr;
  registers.follow(state);
  Encoder outcome(&quick.pool());
  outcome.number(work - before);
  outcome.number(quick.index_of(*last));
  for (const Operand slot : region.written) {
    if (is_live(code.facts[last->address], slot)) put_slot(outcome, registers, slot);
  }
  cache_->store(key.bytes(), outcome.bytes());
  return last;
}

const QuickOp* QuickRunner::run_from(QuickOp::Edge edge, Address begin, Address end) {
  QuickRegisters at(code, state);
  std::uint64_t done = work;  // Kept in a register between calls.
  const QuickOp* op = nullptr;
  const auto answer = [&](bool truth) __attribute__((always_inline)) {
    at.slot(op->result) = Value::of_bool(truth);
    if (!truth) edge = op->other;
  };
  const auto wrap = [&](std::uint64_t number) __attribute__((always_inline)) {
    at.slot(op->result) = Value::of_int(static_cast<std::int64_t>(number));
  };
  for (;;) {
    op = edge.to;
    done += edge.work;
    if (op->address - begin >= end - begin) break;
    edge = op->next;
    const Value& first = at[op->first];
    switch (op->kind) {
      case QuickKind::Stop:
        work = done;
        return op;
      case QuickKind::Pass:
        continue;
      case QuickKind::Loop:
        if (done <= last_work) continue;
        work = done;
        return stop_early(*op);
      case QuickKind::Check:
        if (coverage != nullptr) coverage->note_mark(mark_of_way(op->address, first.truth()));
        [[fallthrough]];
      case QuickKind::Branch:
        if (!first.truth()) edge = op->other;
        continue;
      case QuickKind::Call:
        work = done;
        if (!call(*op)) return nullptr;
        done = work;
        at.follow(state);
        continue;
      case QuickKind::Region: {
        if (done > last_work || open_regions_ == kMostOpenRegions) continue;
        if (cache_ == nullptr) cache_ = &RegionCache::of_thread();
        RegionAccount& account = cache_->account(quick.serial(op->second.index));
        if (!account.is_due()) continue;
        work = done;
        edge = {pass_region(*op, account)};
        if (edge.to == nullptr) return nullptr;
        done = work;
        at.follow(state);
        continue;
      }
      case QuickKind::Evaluate:
        break;
      case QuickKind::Move:
        at.slot(op->result) = first;
        continue;
      case QuickKind::Field: {
        if (first.kind() != ValueKind::Tuple) break;
        const Value& field = first.items()[op->second.index];
        if (field.kind() == ValueKind::Misfit) break;
        at.slot(op->result) = field;
        continue;
      }
      case QuickKind::Element: {
        const Value* const item = quick_element(first, at[op->second]);
        if (item == nullptr) break;
        at.slot(op->result) = *item;
        continue;
      }
      case QuickKind::SizeOf:
        if (!first.is_compound()) break;
        wrap(entry_count(first));
        continue;
      case QuickKind::Add:
        if (!are_integers(first, at[op->second])) break;
        wrap(static_cast<std::uint64_t>(first.integer()) +
             static_cast<std::uint64_t>(at[op->second].integer()));
        continue;
      case QuickKind::Subtract:
        if (!are_integers(first, at[op->second])) break;
        wrap(static_cast<std::uint64_t>(first.integer()) -
             static_cast<std::uint64_t>(at[op->second].integer()));
        continue;
      case QuickKind::Not:
        answer(!first.truth());
        continue;
      case QuickKind::Contains:
        if (!is_set_or_map(at[op->second])) break;
        answer(look_up(at[op->second], first).found);
        continue;
      case QuickKind::Less:
        if (!are_integers(first, at[op->second])) break;
        answer(first.integer() < at[op->second].integer());
        continue;
      case QuickKind::LessEqual:
        if (!are_integers(first, at[op->second])) break;
        answer(first.integer() <= at[op->second].integer());
        continue;
      case QuickKind::Equal:
      case QuickKind::NotEqual:
        if (!are_integers(first, at[op->second])) break;
        answer((first.integer() == at[op->second].integer()) == (op->kind == QuickKind::Equal));
        continue;
    }
    work = done;
    evaluate(*op);
    done = work;
    if (op->kind >= QuickKind::Not && !at[op->result].truth()) edge = op->other;
  }
  work = done;
  return op;
}

}  // namespace

void QuickRun::run() {
  const QuickOp::Edge& start = quick.start(state.address());
  if (start.to->kind == QuickKind::Stop && start.work == 0) return;
  if (state.frames.size() + kMaxQuietCalls >= kMaxCallDepth) return;
  if (const QuickOp* const last = QuickRunner(*this).run_from(start)) {
    state.frames.back().address = last->address;
  }
}

}  // namespace plateau::frontend
