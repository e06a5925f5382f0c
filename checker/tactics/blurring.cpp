#include "checker/tactics/blurring.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "checker/tactics/saturation.h"
#include "checker/tactics/side_search.h"
#include "frontend/bytecode/techniques.h"
#include "frontend/compile.h"
#include "frontend/simulate/wide_comparisons.h"
#include "support/system/stopwatch.h"

namespace plateau::checker {
namespace {

class BlurringTactic final : public Tactic {
 public:
  BlurringTactic(std::shared_ptr<const frontend::Code> code, frontend::ProgramModel& model,
                 const abstraction::Options& options, engine::Budget& budget)
      : code_(std::move(code)),
        exact_(model),
        search_(options, budget),
        head_start_(options.liveness && model.has_hot_states() ? kLongHeadStart : kHeadStart) {}

  bool is_due(const Progress& progress) override {
    return !is_over_ && work() < allowance(progress);
  }

  Finding take_turn(const Progress& /*progress*/) override {
    const TimeSpent timer(seconds_);
    if (!search_.is_running()) {
      is_over_ = !begin_search();
      return {};
    }
    is_over_ = !search_.advance();
    if (!is_over_) return {};
    Finding finding{.proof = proof()};
    if (finding.proof) exact_.note_all_met_by(search_.model());
    search_.end();
    return finding;
  }

  std::uint64_t work() const override { return work_to_prepare_ + search_.work(); }

  void describe(TestResult& result) const override { result.search.seconds.closure += seconds_; }

 private:
  // Of the main search. It is long where only that search could prove liveness too.
  static constexpr std::uint64_t kHeadStart = 1'000'000;
  static constexpr std::uint64_t kLongHeadStart = 30'000'000;
  static constexpr std::uint64_t kTrial = 12'000'000;

  std::uint64_t allowance(const Progress& progress) const {
    if (progress.ending == abstraction::Ending::ModelLimit) return kTrial + progress.explored;
    if (progress.explored < head_start_) return 0;
    return std::min(progress.explored / 4, kTrial) + progress.explored / 32;
  }

  bool begin_search() {
    const frontend::WideComparisons wide = find_wide_comparisons(code_->reduced, search_.budget());
    work_to_prepare_ = wide.work;
    if (wide.addresses.empty()) return false;
    const std::shared_ptr<const frontend::Code> blurred = frontend::compile_blurred(
        *code_, wide.addresses,
        [this](std::string_view name) { return search_.options().uses(name); }, search_.budget());
    if (!blurred) return false;
    search_.begin(blurred, frontend::kBlurredModel);
    if (search_.options().uses("saturation"))
      search_.portfolio().add(
          saturation_tactic(search_.model(), search_.options(), search_.budget()));
    return true;
  }

  // Whoever has found them, the states of the blurred program are the closure of an abstraction.
  std::optional<abstraction::Grounds> proof() {
    using abstraction::Proof;
    const abstraction::Result& found = search_.portfolio().result();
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
  SideSearch search_;
  std::uint64_t head_start_;
  std::uint64_t work_to_prepare_ = 0;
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
