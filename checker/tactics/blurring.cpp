#include "checker/tactics/blurring.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "checker/effort/portfolio.h"
#include "checker/tactics/closure.h"
#include "checker/tactics/saturation.h"
#include "frontend/bytecode/techniques.h"
#include "frontend/compile.h"
#include "frontend/simulate/wide_comparisons.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {
namespace {

class BlurringTactic final : public Tactic {
 public:
  BlurringTactic(std::shared_ptr<const frontend::Code> code, frontend::ProgramModel& model,
                 abstraction::Options options, engine::Budget& budget)
      : code_(std::move(code)),
        exact_(model),
        options_(std::move(options)),
        budget_(budget),
        head_start_(options_.liveness && model.has_hot_states() ? kLongHeadStart : kHeadStart) {
    options_.liveness = false;
    options_.wants_trace = false;
  }

  bool is_due(const Progress& progress) override {
    return !is_over_ && work() < allowance(progress);
  }

  Finding take_turn(const Progress& /*progress*/) override {
    const TimeSpent timer(seconds_);
    if (!search_) {
      is_over_ = !begin_search();
      return {};
    }
    is_over_ = !search_->portfolio.advance();
    budget_.check();
    if (!is_over_) return {};
    Finding finding{.proof = proof()};
    if (finding.proof) exact_.note_all_met_by(search_->model);
    earlier_work_ = work();
    search_.reset();
    return finding;
  }

  std::uint64_t work() const override {
    return earlier_work_ + (search_ ? search_->portfolio.progress().work : 0);
  }

  void describe(TestResult& result) const override { result.search.seconds.closure += seconds_; }

 private:
  // Of the main search. It is long where only that search could prove liveness too.
  static constexpr std::uint64_t kHeadStart = 1'000'000;
  static constexpr std::uint64_t kLongHeadStart = 30'000'000;
  static constexpr std::uint64_t kTrial = 12'000'000;

  struct Search {
    Search(const std::shared_ptr<const frontend::Code>& code, const BlurringTactic& owner)
        : model(code, frontend::kBlurredModel, owner.budget_),
          portfolio(model, owner.options_, owner.budget_) {}

    frontend::ProgramModel model;
    Portfolio portfolio;
  };

  std::uint64_t allowance(const Progress& progress) const {
    if (progress.ending == abstraction::Ending::ModelLimit) return kTrial + progress.explored;
    if (progress.explored < head_start_) return 0;
    return std::min(progress.explored / 4, kTrial) + progress.explored / 32;
  }

  bool begin_search() {
    const frontend::WideComparisons wide = find_wide_comparisons(code_->reduced, budget_);
    earlier_work_ = wide.work;
    if (wide.addresses.empty()) return false;
    const std::shared_ptr<const frontend::Code> blurred = frontend::compile_blurred(
        *code_, wide.addresses, [this](std::string_view name) { return options_.uses(name); },
        budget_);
    if (!blurred) return false;
    Portfolio& portfolio = search_.emplace(blurred, *this).portfolio;
    portfolio.add(closure_tactic(search_->model, options_, portfolio.pace()));
    if (options_.uses("saturation"))
      portfolio.add(saturation_tactic(search_->model, options_, budget_));
    return true;
  }

  // Whoever has found them, the states of the blurred program are the closure of an abstraction.
  std::optional<abstraction::Grounds> proof() const {
    using abstraction::Proof;
    const abstraction::Result& found = search_->portfolio.result();
    if (found.verdict != abstraction::Verdict::Safe) return std::nullopt;
    abstraction::Grounds grounds{
        .prefix = found.prefix,
        .inferred_invariants = found.inferred_invariants,
        .prover = found.proof == Proof::Saturation ? Proof::Saturation : Proof::Closure,
        .states = found.closure_states != 0 ? found.closure_states : found.states,
        .techniques = found.techniques};
    grounds.techniques.emplace_back(frontend::kBlurredComparisons);
    return grounds;
  }

  std::shared_ptr<const frontend::Code> code_;
  frontend::ProgramModel& exact_;
  abstraction::Options options_;
  engine::Budget& budget_;
  std::uint64_t head_start_;
  std::optional<Search> search_;
  std::uint64_t earlier_work_ = 0;
  double seconds_ = 0;
  bool is_over_ = false;
};

}  // namespace

std::unique_ptr<Tactic> blurring_tactic(std::shared_ptr<const frontend::Code> code,
                                        frontend::ProgramModel& model,
                                        const abstraction::Options& options,
                                        engine::Budget& budget) {
  return std::make_unique<BlurringTactic>(std::move(code), model, options, budget);
}

}  // namespace plateau::checker
