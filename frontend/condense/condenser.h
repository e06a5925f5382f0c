// The rules under which one search runs the reduced code on fewer values: narrowed choices,
// symbolic draws, shifted counters and forgotten histories.
//
// Each rests on assumptions that the interpreter checks as it goes. If none has failed by the end,
// the search was exact. Otherwise it has missed: its verdict is void, and it must be run again
// under next(), which knows better. docs/data.md has the arguments.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/condense/forgetting.h"
#include "frontend/condense/narrowing.h"
#include "frontend/condense/shifting.h"
#include "frontend/condense/sites.h"
#include "frontend/condense/symbols.h"
#include "frontend/interpret/value_rules.h"

namespace plateau::frontend {

struct Condensing {
  bool choices = false;
  bool counters = false;
  bool histories = false;
  bool symbols = false;
};

class Condenser final : public ValueRules {
 public:
  struct Lessons {
    Condensing condensing;
    DrawLessons draws;
    CounterLessons counters;
    HistoryLessons histories;
    SymbolLessons symbols;
    std::uint32_t searches = 0;  // That have missed.
  };

  // Takes the plain code.
  static std::shared_ptr<Condenser> first(std::shared_ptr<const Code> code, bool narrows_choices);

  Condenser(std::shared_ptr<const Code> code, std::shared_ptr<const Sites> sites, Lessons lessons);

  bool watches(Address address) const override;
  std::uint32_t first_mark() const override { return marks_.first_tag(); }
  std::vector<std::uint32_t> offer(MachineState& state) override;
  bool choose(MachineState& state, std::uint32_t index) override;
  void execute(MachineState& state, Evaluator& evaluator) override;
  void rest(MachineState& state) override;
  void hand_over(MachineState& state, Operation& operation) override;
  void take_over(MachineState& state, EventIndex event, Value& payload) override;

  // Checks what looking one key up beside the other would, at that instruction.
  void equate(const Value& left, const Value& right, Address address);

  // For the rest, no search may be running.

  bool has_missed() const;
  bool has_narrowed() const { return narrowing_.has_narrowed(); }
  std::shared_ptr<Condenser> next() const;
  // As next(), with or without the rules against growth.
  std::shared_ptr<Condenser> next(bool shifts_counters, bool forgets_histories,
                                  bool draws_symbols) const;
  // Whether a rule against growth is on and not given up; and whether one has taken effect.
  bool may_stop_growth() const;
  bool has_stopped_growth() const;
  std::vector<std::string> techniques() const;

  // What keeps the choice from being narrowed, or the Add's counter from being shifted.
  std::optional<DataObstacle> obstacle_at(Address address) const;

 private:
  class Uses;

  std::optional<Draw> draw_at(MachineState& state);
  std::optional<Value> width_of_symbol(MachineState& state);
  std::optional<Value> compute_with_symbol(const Instruction& instruction, Evaluator& evaluator);
  std::optional<ClassId> counter_at(Address address) const;
  void run_offset(MachineState& state, const DrawSite& site, std::uint32_t index);
  std::optional<Value> compute_marked(MachineState& state, Evaluator& evaluator);
  Value compute(MachineState& state, Evaluator& evaluator);

  std::shared_ptr<const Code> plain_;
  const Code& code_;
  std::shared_ptr<const Sites> sites_;
  Condensing condensing_;
  std::uint32_t searches_;
  Marks marks_;
  Narrowing narrowing_;
  Shifting shifting_;
  Forgetting forgetting_;
  Symbols symbols_;
  bool has_symbols_ = false;  // They are on, and some draw is left to them.
};

}  // namespace plateau::frontend
