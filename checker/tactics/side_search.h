// A search for safety on another model of the program, which a tactic runs beside the main one.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "abstraction/terms/options.h"
#include "checker/effort/portfolio.h"
#include "frontend/automata/program_model.h"

namespace plateau::checker {

class SideSearch {
 public:
  // Takes the options of the main search. Keeps a reference to the budget.
  SideSearch(abstraction::Options options, engine::Budget& budget);

  // With the closure as its one tactic, if the options allow that. It may be given more.
  void begin(const std::shared_ptr<const frontend::Code>& code,
             const frontend::ModelOptions& model);
  // Does a short piece of work. False once there is none left. Throws engine::OutOfBudget.
  bool advance();
  // Frees the model. Another search may then begin.
  void end();

  bool is_running() const { return running_.has_value(); }
  // These two only while it is.
  frontend::ProgramModel& model() { return running_->model; }
  Portfolio& portfolio() { return running_->portfolio; }

  const abstraction::Options& options() const { return options_; }
  engine::Budget& budget() const { return budget_; }
  // Of all its searches so far.
  std::uint64_t work() const;

 private:
  struct Running {
    Running(const std::shared_ptr<const frontend::Code>& code,
            const frontend::ModelOptions& model_options, const SideSearch& owner)
        : model(code, model_options, owner.budget_),
          portfolio(model, owner.options_, owner.budget_) {}

    frontend::ProgramModel model;
    Portfolio portfolio;
  };

  abstraction::Options options_;
  engine::Budget& budget_;
  std::optional<Running> running_;
  std::uint64_t ended_work_ = 0;
};

}  // namespace plateau::checker
