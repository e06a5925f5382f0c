#include "checker/invariants.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <variant>

#include "frontend/typed_tree/program.h"
#include "qutl/formula.h"
#include "support/text/encoding.h"
#include "support/text/phrases.h"

namespace plateau::checker {
namespace {

struct InvariantFault {
  std::size_t offset = 0;
  std::string cause;
};

frontend::Diagnostic diagnose_invariant(std::string text, const InvariantFault& fault) {
  const std::string_view before = std::string_view(text).substr(0, fault.offset);
  const auto characters =
      before.size() - std::count_if(before.begin(), before.end(), continues_character);
  std::replace_if(text.begin(), text.end(), absl::ascii_isspace, ' ');
  return {.file = "--invariant",
          .line = 1,
          .column = static_cast<std::uint32_t>(characters + 1),
          .message = fault.cause,
          .source_line = text};
}

std::optional<std::string> fault_in_machine(const std::string& name,
                                            const frontend::Program& program) {
  std::vector<std::string_view> names;
  for (const frontend::Machine& machine : program.machines) {
    if (machine.name == name && machine.is_spec) return "'" + name + "' is a spec and has no queue";
    if (machine.name == name) return std::nullopt;
    if (!machine.is_spec) names.emplace_back(machine.name);
  }
  return "unknown machine '" + name + "'" + did_you_mean(name, names);
}

std::variant<abstraction::Invariant, InvariantFault> parse_invariant(
    const std::string& text, const frontend::Program& program) {
  const std::size_t colon = text.find(':');
  const std::string machine(absl::StripAsciiWhitespace(text.substr(0, colon)));
  if (colon == std::string::npos || machine.empty()) {
    return InvariantFault{0, "an invariant starts with a machine's name: 'Machine: FORMULA'"};
  }
  if (const auto cause = fault_in_machine(machine, program)) {
    return InvariantFault{text.find(machine), *cause};
  }
  std::vector<std::string> events;
  for (std::size_t i = 0; i < program.events.size(); ++i) {
    if (i != frontend::kNullEvent) events.push_back(program.events[i].name);
  }
  auto parsed = qutl::Formula::parse(std::string_view(text).substr(colon + 1), events);
  if (const auto* error = std::get_if<qutl::ParseError>(&parsed)) {
    return InvariantFault{colon + 1 + error->offset, error->cause};
  }
  return abstraction::Invariant{
      machine, std::make_shared<qutl::Formula>(std::get<qutl::Formula>(std::move(parsed))), text};
}

}  // namespace

ParsedInvariants parse_invariants(const std::vector<std::string>& texts,
                                  const frontend::Program& program) {
  ParsedInvariants result;
  for (const std::string& text : texts) {
    auto parsed = parse_invariant(text, program);
    if (const auto* fault = std::get_if<InvariantFault>(&parsed)) {
      result.errors.push_back(diagnose_invariant(text, *fault));
    } else {
      result.invariants.push_back(std::get<abstraction::Invariant>(std::move(parsed)));
    }
  }
  return result;
}

}  // namespace plateau::checker
