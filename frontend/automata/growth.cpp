#include "frontend/automata/growth.h"

#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <unordered_set>
#include <utility>

#include "frontend/automata/reports.h"
#include "frontend/automata/steady_growth.h"
#include "frontend/condense/condenser.h"
#include "support/text/numbers.h"

namespace plateau::frontend {
namespace {

constexpr std::uint64_t kSeveralValues = 5;
constexpr std::uint64_t kManyValues = 16;
constexpr std::uint64_t kManyCounts = 32;
constexpr std::size_t kMostNamed = 5;
// With more states than this for each of a single machine, their combinations are the trouble.
constexpr std::uint64_t kStatesPerLocalState = 30;

std::string line_of(const Code& code, Address address) {
  return to_string(code.place(code.instructions[address].position));
}

const Variable* declaration_of(const Code& code, Address address, Operand operand) {
  const FunctionCode& function = code.functions[code.instructions[address].function];
  if (operand.space == Space::Variable)
    return &code.machines[function.machine].variables[operand.index];
  const bool is_named =
      operand.space == Space::Local && operand.index < function.named_locals.size();
  return is_named ? &function.named_locals[operand.index] : nullptr;
}

// Empty unless the growth is that of a variable which counts.
std::string remedy_for_counter(const Code& code, const Sites& sites, const Condenser* rules,
                               const Growth& growth) {
  for (const Address sum : sites.counters) {
    const Variable* counter = declaration_of(code, sum, code.instructions[sum + 1].result);
    if (counter == nullptr || code.place(counter->position) != growth.place) continue;
    std::string why;
    if (const auto obstacle = rules != nullptr ? rules->obstacle_at(sum) : std::nullopt) {
      why = "It cannot be shifted down: " + line_of(code, obstacle->address) +
            (obstacle->hindrance == Hindrance::Use ? " needs its very value. "
                                                   : " relates it to values that stay behind. ");
    } else if (rules != nullptr && rules->has_stopped_growth()) {
      why = "Shifting counters down did not end the search; they may drift apart. ";
    }
    return why + "Stop it at a small bound, at " + line_of(code, sum) + '.';
  }
  return "";
}

// Counters are named if there are any, since the rest mostly copies or collects their values.
std::vector<Growth> with_remedies(std::vector<Growth> growing, const Code& code, const Sites& sites,
                                  const Condenser* rules) {
  std::vector<Growth> sources;
  for (Growth& one : growing) {
    one.remedy = one.kind == GrowthKind::Creation ? "Create only a fixed number."
                                                  : remedy_for_counter(code, sites, rules, one);
    if (!one.remedy.empty()) sources.push_back(one);
    one.remedy = "Bound the rounds that add to it.";
  }
  return sources.empty() ? std::move(growing) : std::move(sources);
}

std::string remedy_for_choice(const Code& code, std::optional<DataObstacle> obstacle) {
  constexpr const char* kAdvice = "Choose among 2 or 3.";
  if (!obstacle) return kAdvice;
  std::string why = line_of(code, obstacle->address) + " needs its very value";
  if (obstacle->hindrance == Hindrance::ManyValues)
    why = "it is compared with too many other values";
  if (obstacle->hindrance == Hindrance::ManyDraws)
    why = "too many draws are compared with each other";
  if (obstacle->hindrance == Hindrance::Assumptions) why = "with `assume`, that could hide a trap";
  return "It cannot be narrowed: " + why + ". " + kAdvice;
}

std::vector<Growth> find_wide_choices(const Automata& automata, const Sites& sites,
                                      const Condenser* rules) {
  const Code& code = automata.code();
  std::vector<Growth> found;
  std::uint64_t combinations = 1;
  for (Address address = 0; address < code.instructions.size(); ++address) {
    const std::uint32_t width = automata.coverage().widest_choice(address);
    const auto site = sites.draws.find(address);
    if (site == sites.draws.end() || width < site->second.least_width) continue;
    const auto obstacle = rules != nullptr ? rules->obstacle_at(address) : std::nullopt;
    if (width < (obstacle ? kSeveralValues : kManyValues)) continue;
    const std::string& type = code.machine_at(address).type;
    found.push_back({GrowthKind::Choice, type, code.place(code.instructions[address].position),
                     width, type + " chooses among " + with_commas(width) + " values",
                     remedy_for_choice(code, obstacle)});
    combinations = std::min(combinations * width, kManyValues);
  }
  return combinations < kManyValues ? std::vector<Growth>() : found;
}

// From a sample of the local states.
std::vector<Growth> find_varied_variables(const Automata& automata) {
  constexpr std::uint64_t kSamples = 20'000;
  constexpr std::uint64_t kSampledParts = 5'000'000;
  constexpr std::uint64_t kStride = 2'654'435'761;  // A prime, in step with no pattern.
  const Code& code = automata.code();
  std::map<std::pair<std::string, Position>, std::unordered_set<std::size_t>> values;
  const std::uint64_t count = automata.local_count();
  std::string bytes;
  for (std::uint64_t i = 0, parts = 0; i < std::min(count, kSamples) && parts < kSampledParts;
       ++i) {
    const auto id = static_cast<engine::LocalId>(i * kStride % count);
    const MachineState state = automata.decoder(automata.stored(id)).state(code);
    for (const NamedValue& named : named_values(code, state)) {
      std::string name = machine_of(code, state).type + '.';
      if (named.function != nullptr) name += named.function->name + '.';
      bytes.clear();
      put_value(bytes, *named.value);
      values[{name + named.declaration->name, named.declaration->position}].insert(
          std::hash<std::string>{}(bytes));
      parts += named.value->weight();
    }
  }
  std::vector<Growth> found;
  for (const auto& [variable, seen] : values) {
    if (seen.size() < kManyValues) continue;
    found.push_back({GrowthKind::Variable, variable.first, code.place(variable.second), seen.size(),
                     variable.first + " takes at least " + with_commas(seen.size()) + " values"});
  }
  return found;
}

std::vector<Growth> worst_of(std::vector<Growth> found) {
  std::ranges::stable_sort(found, std::greater(), &Growth::values);
  found.resize(std::min(found.size(), kMostNamed));
  return found;
}

}  // namespace

Diagnosis diagnose(const Automata& automata, std::uint64_t states, const Condenser* rules) {
  const Code& code = automata.code();
  const Sites sites = find_sites(code);
  if (std::vector<Growth> growing = find_steady_growth(automata.shared_code()); !growing.empty()) {
    return {Cause::GrowingData, worst_of(with_remedies(std::move(growing), code, sites, rules))};
  }
  std::vector<Growth> wide = worst_of(find_wide_choices(automata, sites, rules));
  const bool has_many_local_states = automata.local_count() * kStatesPerLocalState > states;
  std::vector<Growth> varied = find_varied_variables(automata);
  if (wide.empty() && has_many_local_states) {
    wide = worst_of(std::move(varied));
  } else {
    // However many states there are, a counter with so many values multiplies them.
    for (Growth& one : worst_of(std::move(varied))) {
      one.remedy = remedy_for_counter(code, sites, rules, one);
      if (one.values >= kManyCounts && !one.remedy.empty()) wide.push_back(std::move(one));
    }
  }
  if (!wide.empty()) return {Cause::WideData, std::move(wide)};
  return has_many_local_states ? Diagnosis() : Diagnosis{Cause::Schedules};
}

}  // namespace plateau::frontend
