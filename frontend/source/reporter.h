// Collects the errors and warnings of one load.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "engine/budget.h"
#include "frontend/source/diagnostic.h"
#include "frontend/source/position.h"
#include "frontend/source/sources.h"

namespace plateau::frontend {

// An error after which there is no use in reading on.
struct LoadAbandoned {
  Position position;
  std::string message;
};

class Reporter {
 public:
  explicit Reporter(const engine::Budget* budget = nullptr) : budget_(budget) {}

  // Every long loop of a load calls this. Throws engine::OutOfBudget.
  void check_budget() const {
    if (budget_ != nullptr) budget_->check();
  }

  // Throws LoadAbandoned at the error after kMaxErrors.
  void error(Position position, std::string message);
  [[noreturn]] void abandon(Position position, std::string message);
  void close(const LoadAbandoned& last) { errors_.push_back({last.position, last.message}); }
  void warning(Position position, std::string message);
  void note(Position position, std::string message) {
    warnings_.push_back({position, std::move(message), true});
  }

  bool has_errors() const { return !errors_.empty(); }

  // In the order of the text. The notes are among the warnings.
  std::vector<Diagnostic> diagnostics(Severity severity, const Sources& sources) const;

 private:
  struct Entry {
    Position position;
    std::string message;
    bool is_note = false;
  };

  const engine::Budget* budget_;
  std::vector<Entry> errors_;
  std::vector<Entry> warnings_;
};

}  // namespace plateau::frontend
