#include "frontend/source/reporter.h"

#include <cstdint>
#include <map>
#include <utility>

#include "frontend/source/limits.h"

namespace plateau::frontend {
namespace {

constexpr Position kAfterAllText{.file = UINT32_MAX};

}  // namespace

void Reporter::error(Position position, std::string message) {
  if (errors_.size() == kMaxErrors) abandon(kAfterAllText, "too many errors; stopping here");
  errors_.push_back({position, std::move(message)});
}

void Reporter::abandon(Position position, std::string message) {
  throw LoadAbandoned{position, std::move(message)};
}

void Reporter::warning(Position position, std::string message) {
  if (warnings_.size() < kMaxErrors) {
    warnings_.push_back({position, std::move(message)});
  } else if (warnings_.size() == kMaxErrors) {
    warnings_.push_back({kAfterAllText, "too many warnings; the rest are not shown"});
  }
}

std::vector<Diagnostic> Reporter::diagnostics(Severity severity, const Sources& sources) const {
  std::multimap<Position, const Entry*> ordered;
  for (const Entry& entry : severity == Severity::Error ? errors_ : warnings_) {
    ordered.emplace(entry.position, &entry);
  }
  std::vector<Diagnostic> result;
  result.reserve(ordered.size());
  for (const auto& [position, entry] : ordered) {
    result.push_back(
        sources.diagnose(position, entry->message, entry->is_note ? Severity::Note : severity));
  }
  return result;
}

}  // namespace plateau::frontend
