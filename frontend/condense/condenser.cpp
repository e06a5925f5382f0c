#include "frontend/condense/condenser.h"

#include <algorithm>
#include <utility>

#include "frontend/bytecode/techniques.h"
#include "frontend/condense/inspect.h"

namespace plateau::frontend {
namespace {

constexpr std::uint32_t kMostSearches = 40;
constexpr std::int64_t kGreatestOffset = std::int64_t{1} << 60;

// The one piece of a Format that is not a constant string, if it has just one.
const Operand* only_argument(const Code& code, const Instruction& format) {
  const Operand* found = nullptr;
  for (const Operand& piece : format.inputs) {
    if (piece.space == Space::Constant && code.constants[piece.index].kind() == ValueKind::String) {
      continue;
    }
    if (std::exchange(found, &piece) != nullptr) return nullptr;
  }
  return found;
}

}  // namespace

class Condenser::Uses final : public MarkUses {
 public:
  Uses(Condenser& owner, const MachineState& state) : owner_(owner), state_(state) {}

  void use(const Value& marked) override {
    if (owner_.marks_.is_symbol(marked)) return owner_.symbols_.use(marked);
    if (owner_.marks_.is_counter(marked)) return owner_.shifting_.use(state_, marked);
    owner_.narrowing_.use(marked, state_.address());
  }

  void compare(const Value& left, const Value& right, Relation relation) override {
    const Marks& marks = owner_.marks_;
    if (marks.is_symbol(left) || marks.is_symbol(right)) {
      owner_.symbols_.use(left);
      return owner_.symbols_.use(right);
    }
    if (!marks.is_draw(left) && !marks.is_draw(right)) {
      return owner_.shifting_.compare(state_, left, right);
    }
    if (marks.is_counter(left)) use(left);
    if (marks.is_counter(right)) use(right);
    owner_.narrowing_.compare(left, right, relation, state_.address());
  }

 private:
  Condenser& owner_;
  const MachineState& state_;
};

std::shared_ptr<Condenser> Condenser::first(std::shared_ptr<const Code> code,
                                            bool narrows_choices) {
  auto sites = std::make_shared<const Sites>(find_sites(code->essence()));
  Lessons lessons;
  lessons.condensing.choices = narrows_choices;
  lessons.histories = HistoryLessons(sites->history_count, 1);
  while (lessons.counters.size() < sites->counters.size()) lessons.counters.add();
  return std::make_shared<Condenser>(std::move(code), std::move(sites), std::move(lessons));
}

Condenser::Condenser(std::shared_ptr<const Code> code, std::shared_ptr<const Sites> sites,
                     Lessons lessons)
    : plain_(std::move(code)),
      code_(plain_->essence()),
      sites_(std::move(sites)),
      condensing_(lessons.condensing),
      searches_(lessons.searches),
      marks_(code_),
      narrowing_(code_, std::move(lessons.draws)),
      shifting_(code_, std::move(lessons.counters)),
      forgetting_(code_, std::move(lessons.histories)),
      symbols_(code_, std::move(lessons.symbols)) {
  const DrawLessons draws = narrowing_.lessons();
  for (const auto& [origin, id] : draws.origins) {
    has_symbols_ = has_symbols_ || (condensing_.symbols && narrowing_.is_given_up(origin) &&
                                    !symbols_.is_given_up(origin.first));
  }
  if (may_stop_growth()) begin_watching();
}

bool Condenser::watches(Address address) const {
  if (condensing_.histories && sites_->histories.contains(address)) return true;
  const std::optional<ClassId> site = condensing_.counters ? counter_at(address) : std::nullopt;
  return site && !shifting_.is_given_up(*site);
}

// Leaves the state at the last instruction of the draw, which has been run.
void Condenser::run_offset(MachineState& state, const DrawSite& site, std::uint32_t index) {
  std::uint64_t work = 0;
  Evaluator evaluator(code_, state, work);
  Address& address = state.frames.back().address;
  const Registers& registers = evaluator.registers();
  registers.write(code_.instructions[address].result, Value::of_int(index));
  while (address != site.last) {
    const Instruction& next = code_.instructions[++address];
    // Where a search for a fresh value stands makes no difference to what it finds.
    const bool is_free = site.seeks_fresh && std::ranges::none_of(next.inputs, [&](Operand one) {
                           return marks_.is_counter(registers[one]);
                         });
    registers.write(next.result, is_free ? evaluator.compute(next) : compute(state, evaluator));
  }
}

std::optional<Draw> Condenser::draw_at(MachineState& state) {
  const auto found = sites_->draws.find(state.address());
  if (!condensing_.choices || found == sites_->draws.end()) return std::nullopt;
  const auto& [choice, site] = *found;
  const Registers registers(code_, state);
  const Value& width = registers[code_.instructions[choice].inputs[0]];
  const std::size_t depth = state.frames.size();
  const DrawOrigin origin{choice, depth > 1 ? state.frames[depth - 2].address : choice};
  if (width.kind() != ValueKind::Int || marks_.is_symbol(width) ||
      width.integer() < site.least_width || narrowing_.is_given_up(origin)) {
    return std::nullopt;
  }
  MachineState probe = state;
  try {
    run_offset(probe, site, 0);
  } catch (const Failure&) {
    return std::nullopt;
  }
  const Value least = Registers(code_, probe)[code_.instructions[site.last].result];
  if (marks_.is_marked(least) || least.integer() > kGreatestOffset ||
      least.integer() < -kGreatestOffset) {
    return std::nullopt;
  }
  return Draw{origin,
              {least.integer(), least.integer() + width.integer() - 1},
              site.seeks_fresh ? &registers[code_.instructions[choice - 2].inputs[1]] : nullptr};
}

// Nothing unless the choice that the machine has come to may be left unknown.
std::optional<Value> Condenser::width_of_symbol(MachineState& state) {
  const Instruction& choice = code_.instructions[state.address()];
  if (!has_symbols_ || choice.inputs.empty() || choice.result.space == Space::None)
    return std::nullopt;
  const Registers registers(code_, state);
  const Value& width = registers[choice.inputs[0]];
  return symbols_.admits(state, width) ? std::optional(width) : std::nullopt;
}

std::vector<std::uint32_t> Condenser::offer(MachineState& state) {
  std::vector<std::uint32_t> indexes;
  if (const std::optional<Draw> draw = draw_at(state)) {
    for (const std::int64_t value : narrowing_.offer(state, *draw)) {
      indexes.push_back(static_cast<std::uint32_t>(value - draw->range.first));
    }
  } else if (width_of_symbol(state)) {
    indexes.push_back(0);
  }
  return indexes;
}

bool Condenser::choose(MachineState& state, std::uint32_t index) {
  const std::optional<Draw> draw = draw_at(state);
  if (!draw) {
    const std::optional<Value> width = width_of_symbol(state);
    if (!width) return false;
    Value symbol = symbols_.draw(state, *width);
    Registers(code_, state).write(code_.instructions[state.address()].result, std::move(symbol));
    ++state.frames.back().address;
    return true;
  }
  begin_watching();
  const DrawSite& site = sites_->draws.at(state.address());
  const Registers registers(code_, state);
  const bool stays = site.seeks_fresh && index == 0;
  Value drawn = stays ? registers[code_.instructions[site.last + 1].result]
                      : narrowing_.take(state, *draw, draw->range.first + index);
  run_offset(state, site, index);
  registers.write(code_.instructions[site.last].result, std::move(drawn));
  ++state.frames.back().address;
  return true;
}

void Condenser::execute(MachineState& state, Evaluator& evaluator) {
  const Instruction& instruction = code_.instructions[state.address()];
  const Registers& registers = evaluator.registers();
  const auto history =
      condensing_.histories ? sites_->histories.find(state.address()) : sites_->histories.end();
  const bool is_on_history = history != sites_->histories.end();
  if (is_on_history) forgetting_.check(history->second, registers);
  if (computes(instruction.op))
    return registers.write(instruction.result, compute(state, evaluator));
  Uses uses(*this, state);
  inspect(code_, instruction, registers, uses);
  // A key's place among the others would depend on the unknowns.
  const bool has_value =
      instruction.op == Op::Append || instruction.inputs.size() == instruction.detail + 2;
  for (std::size_t key = 0; has_symbols_ && key + (has_value ? 1 : 0) < instruction.inputs.size();
       ++key)
    symbols_.use(registers[instruction.inputs[key]]);
  evaluator.update(instruction);
  if (is_on_history) forgetting_.trim(history->second, registers);
}

// The result of an instruction that hands a mark on, which is no use of the value.
std::optional<Value> Condenser::compute_marked(MachineState& state, Evaluator& evaluator) {
  const Instruction& instruction = code_.instructions[state.address()];
  const Registers& registers = evaluator.registers();
  if (instruction.op == Op::Cast && marks_.is_marked(registers[instruction.inputs[0]])) {
    const Value& value = registers[instruction.inputs[0]];
    if (value.kind() == ValueKind::Int && instruction.detail == kIntType) return value;
  } else if (instruction.op == Op::Format && state.address() <= Marks::kLastFormat) {
    const Operand* argument = only_argument(code_, instruction);
    if (argument == nullptr) return std::nullopt;
    const Value& number = registers[*argument];
    if (number.kind() != ValueKind::Int || !marks_.is_draw(number)) return std::nullopt;
    return evaluator.compute(instruction)
        .tagged(Marks::text_tag(marks_.class_of(number), state.address()));
  } else if (instruction.op == Op::Add || instruction.op == Op::Subtract) {
    const Value& left = registers[instruction.inputs[0]];
    const Value& right = registers[instruction.inputs[1]];
    if (!marks_.is_counter(left) && !marks_.is_counter(right)) return std::nullopt;
    std::optional<Value> result = shifting_.offset(instruction.op, left, right);
    if (result && !marks_.is_marked(*result)) shifting_.compare(state, left, right);
    return result;
  }
  return std::nullopt;
}

// Nothing unless it is arithmetic on ints, or a comparison of them, and one is a symbol.
std::optional<Value> Condenser::compute_with_symbol(const Instruction& instruction,
                                                    Evaluator& evaluator) {
  if (!has_symbols_ || instruction.op < Op::Negate) return std::nullopt;
  const Value& left = evaluator.registers()[instruction.inputs.front()];
  const Value& right = evaluator.registers()[instruction.inputs.back()];
  if (left.kind() != right.kind() || (!marks_.is_symbol(left) && !marks_.is_symbol(right)))
    return std::nullopt;
  const Value& other = marks_.is_symbol(left) ? right : left;
  const auto address = static_cast<Address>(&instruction - code_.instructions.data());
  if (marks_.is_draw(other)) narrowing_.use(other, address);
  if (!marks_.is_counter(other) && instruction.op != Op::Divide &&
      instruction.op != Op::Remainder) {
    Value plain = evaluator.compute(instruction);
    if (auto result = symbols_.compute(instruction.op, left, right, std::move(plain)))
      return result;
  }
  symbols_.use(left);
  symbols_.use(right);
  return evaluator.compute(instruction);
}

Value Condenser::compute(MachineState& state, Evaluator& evaluator) {
  const Instruction& instruction = code_.instructions[state.address()];
  if (std::optional<Value> result = compute_with_symbol(instruction, evaluator))
    return std::move(*result);
  if (std::optional<Value> marked = compute_marked(state, evaluator)) return std::move(*marked);
  Uses uses(*this, state);
  inspect(code_, instruction, evaluator.registers(), uses);
  Value result = evaluator.compute(instruction);
  if (instruction.op != Op::Add || !condensing_.counters) return result;
  const std::optional<ClassId> site = counter_at(state.address());
  return site ? shifting_.count(state, *site, std::move(result)) : result;
}

std::optional<ClassId> Condenser::counter_at(Address address) const {
  const auto found = std::ranges::lower_bound(sites_->counters, address);
  if (found == sites_->counters.end() || *found != address) return std::nullopt;
  return static_cast<ClassId>(found - sites_->counters.begin());
}

void Condenser::rest(MachineState& state) {
  const Instruction& next = code_.instructions[state.address()];
  if (next.op == Op::Choose && !next.inputs.empty()) {
    const Registers registers(code_, state);
    const Value& width = registers[next.inputs[0]];
    if (marks_.is_marked(width) && !width_of_symbol(state)) {
      Uses(*this, state).use(width);
      // The choice is made only later, and must find the same width.
      return;
    }
  }
  if (condensing_.counters) shifting_.rest(state);
}

void Condenser::hand_over(MachineState& state, Operation& operation) {
  if (condensing_.counters) shifting_.hand_over(state, operation);
}

void Condenser::take_over(MachineState& state, EventIndex event, Value& payload) {
  if (condensing_.counters) shifting_.take_over(state, event, payload);
}

void Condenser::equate(const Value& left, const Value& right, Address address) {
  const MachineState state{.frames = {{address}}};
  Uses uses(*this, state);
  inspect_equality(code_, left, right, uses);
}

bool Condenser::has_missed() const {
  return narrowing_.has_missed() || shifting_.has_missed() || forgetting_.has_missed() ||
         symbols_.has_missed();
}

std::shared_ptr<Condenser> Condenser::next() const {
  return next(condensing_.counters, condensing_.histories, condensing_.symbols);
}

std::shared_ptr<Condenser> Condenser::next(bool shifts_counters, bool forgets_histories,
                                           bool draws_symbols) const {
  // Each miss of the symbols gives up a choice, so those come to an end by themselves.
  const bool counts = narrowing_.has_missed() || shifting_.has_missed() || forgetting_.has_missed();
  Lessons lessons{{condensing_.choices, shifts_counters, forgets_histories, draws_symbols},
                  narrowing_.lessons(),
                  shifting_.lessons(),
                  forgetting_.lessons(),
                  symbols_.lessons(),
                  searches_ + (counts ? 1 : 0)};
  if (lessons.searches > kMostSearches) lessons.condensing = {};
  return std::make_shared<Condenser>(plain_, sites_, std::move(lessons));
}

bool Condenser::may_stop_growth() const {
  return has_symbols_ || (condensing_.counters && shifting_.has_counters()) ||
         (condensing_.histories && forgetting_.has_histories());
}

bool Condenser::has_stopped_growth() const {
  return shifting_.has_shifted() || forgetting_.has_forgotten() || symbols_.has_drawn();
}

std::vector<std::string> Condenser::techniques() const {
  std::vector<std::string> names;
  if (narrowing_.has_narrowed()) names.emplace_back(kNarrowedChoices);
  if (symbols_.has_drawn()) names.emplace_back(kSymbolicDraws);
  if (shifting_.has_shifted()) names.emplace_back(kShiftedCounters);
  if (forgetting_.has_forgotten()) names.emplace_back(kForgottenHistories);
  return names;
}

std::optional<DataObstacle> Condenser::obstacle_at(Address address) const {
  if (const std::optional<ClassId> site = counter_at(address)) {
    return shifting_.lessons()[*site].obstacle;
  }
  std::optional<DataObstacle> found;
  const DrawLessons lessons = narrowing_.lessons();
  for (const auto& [origin, id] : lessons.origins) {
    if (origin.first == address) note_obstacle(found, lessons.classes[id].obstacle);
  }
  return found;
}

}  // namespace plateau::frontend
