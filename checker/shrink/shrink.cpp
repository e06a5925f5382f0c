#include "checker/shrink/shrink.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "checker/hunt/pickers.h"
#include "checker/shrink/moves.h"
#include "checker/shrink/postpone.h"
#include "frontend/interpret/identities.h"

namespace plateau::checker {
namespace {

// In steps, as Run::effort() counts them.
constexpr std::uint64_t kMostShrinking = 1'000'000;
constexpr std::uint64_t kLeastPatienceToShrink = 3'000;
constexpr std::uint64_t kLeastPlaysToShrink = 12;

constexpr frontend::Caching kCachingOfShrinker{.advance = 20'000, .most_bytes = 32'000'000};

std::pair<std::size_t, std::uint64_t> complexity(const Moves& moves) {
  std::uint64_t choices = 0;
  for (const Move& move : moves)
    choices = std::accumulate(move.choices.begin(), move.choices.end(), choices);
  return {moves.size(), choices};
}

class Shrinker {
 public:
  Shrinker(const Subject& subject, std::uint64_t steps_to_find, const engine::Budget& budget)
      : run_(subject, budget, nullptr, kCachingOfShrinker),
        least_patience_(kLeastPatienceToShrink + steps_to_find / 4) {}

  // Length comes first, because a run with its queues held short is harder to cut.
  void shrink(const frontend::Schedule& failing) {
    for (const frontend::ScheduledStep& step : failing)
      make_move(run_, run_.execution().find_machine(step.machine).value(), step.choices, played_);
    failure_ = run_.failure();
    if (!failure_) return;
    adopt();
    keep_causes();
    try_other_runs();
    drop_steps();
    spent_ = std::min(spent_, kMostShrinking / 4 * 3);  // A long run still gets a turn at the rest.
    renew_patience(4);
    if (lower_choices()) drop_steps();
    renew_patience(1);
    while (has_effort() && shorten_queues()) {
      room_ = longest_queue_;
      drop_steps();
      lower_choices();
    }
  }

  // Nothing before the run has failed once.
  std::optional<frontend::Schedule> best() const {
    if (!failure_) return std::nullopt;
    frontend::Schedule schedule;
    for (const Move& move : best_) {
      schedule.push_back({run_.execution().identities()[move.machine].name,
                          {move.choices.begin(), move.choices.end()}});
    }
    return schedule;
  }

 private:
  bool has_effort() const { return spent_ < std::min(gives_up_at_, kMostShrinking); }

  void renew_patience(std::uint64_t divisor) {
    const std::uint64_t patience = least_patience_ + kLeastPlaysToShrink * best_.size();
    gives_up_at_ = std::max(gives_up_at_, spent_ + patience / divisor);
  }

  void drop_steps() {
    for (std::size_t before = SIZE_MAX; best_.size() < before && has_effort();) {
      before = best_.size();
      keep_causes();
      for (const std::uint32_t machine : machines()) drop_stretches(machine, best_.size());
      drop_stretches(Move::kNobody, 1);
      for (const std::uint32_t machine : machines()) drop_stretches(machine, 1);
    }
  }

  // A bug that was easy to find often has a much shorter run, which no cutting would lead to.
  void try_other_runs() {
    constexpr std::size_t kShortRun = 150;
    constexpr std::uint64_t kOtherRuns = 12;
    constexpr int kLengthLog = 8;
    constexpr std::uint64_t kRunsInVain = 4;
    for (std::uint64_t seed = 0, runs = kRunsInVain; seed < runs && best_.size() > kShortRun;
         ++seed) {
      Random random(seed);
      MachinePicker machines(random, kLengthLog, false);
      played_.clear();
      run_.restart();
      for (std::size_t step = 0; step < best_.size() && !run_.over(); ++step) {
        std::array<std::uint32_t, 4> ends{};  // The first or the last value.
        for (std::uint32_t& end : ends) end = random.one_in(2) ? 0 : UINT32_MAX;
        make_move(run_, machines.pick(run_.execution().enabled(), step), ends, played_);
      }
      spent_ += run_.effort();
      if (adopt_if_simpler()) {
        keep_causes();
        runs = kOtherRuns;
      }
      if (spent_ > kMostShrinking / 8) break;
    }
    renew_patience(1);
  }

  void keep_causes() {
    for (const SpecOrder order : {SpecOrder::Kept, SpecOrder::Ignored}) {
      const Moves causes = causes_of_last(best_, order);
      if (causes.size() < best_.size()) attempt(causes);
    }
  }

  // Tries queues of one message, then lengths ever closer to the present one.
  bool shorten_queues() {
    const std::size_t before = longest_queue_;
    for (std::size_t cut = before - std::min<std::size_t>(before, 1); cut > 0 && has_effort();) {
      const std::size_t room = longest_queue_ - cut;
      const bool fits = fit_into(room, QueueOrder::Kept) || fit_into(room, QueueOrder::Free);
      cut = std::min(fits ? cut : cut / 2, std::max<std::size_t>(longest_queue_, 1) - 1);
    }
    return longest_queue_ < before;
  }

  bool fit_into(std::size_t room, QueueOrder order) {
    const Moves reordered = postpone_sends(run_, best_, room, order);
    spent_ += run_.effort() + best_.size();
    play(reordered, [](const Move&) { return true; });
    if (!fails_within(room)) return false;
    adopt();
    return true;
  }

  // Those that move last come first: others may be needed only for their sake.
  std::vector<std::uint32_t> machines() const {
    std::vector<std::uint32_t> found;
    std::vector<bool> is_found(run_.execution().identities().size());
    for (auto move = best_.rbegin(); move != best_.rend(); ++move) {
      if (!is_found[move->machine]) found.push_back(move->machine);
      is_found[move->machine] = true;
    }
    return found;
  }

  // Tries to do without ever shorter stretches of one machine's steps, or of anyone's.
  void drop_stretches(std::uint32_t machine, std::size_t shortest) {
    const auto counts = [&](const Move& move) {
      return machine == Move::kNobody || move.machine == machine;
    };
    const auto count = [&]() -> std::size_t { return std::ranges::count_if(best_, counts); };
    for (std::size_t size = std::bit_ceil(count()); size > 0; size /= 2) {
      for (std::size_t from = 0; has_effort() && from < count();) {
        const std::size_t length = best_.size();
        std::size_t seen = 0;
        play(best_, [&](const Move& move) {
          if (counts(move)) ++seen;
          return !counts(move) || seen <= from || seen > from + size;
        });
        if (adopt_if_simpler()) keep_causes();
        if (best_.size() == length) from += size;
      }
      if (size / 2 < shortest) break;
    }
  }

  bool lower_choices() {
    const auto before = complexity(best_);
    for (std::size_t step = 0; step < best_.size(); ++step) {
      for (std::size_t i = 0; step < best_.size() && i < best_[step].choices.size(); ++i) {
        lower_choice(step, i);
      }
    }
    return complexity(best_) < before;
  }

  // Tries 0, then values ever closer to the present one.
  void lower_choice(std::size_t step, std::size_t index) {
    const auto value = [&] {
      return step < best_.size() && index < best_[step].choices.size() ? best_[step].choices[index]
                                                                       : 0;
    };
    for (std::uint32_t cut = value(); cut > 0 && has_effort(); cut = std::min(cut / 2, value())) {
      Moves candidate = best_;
      candidate[step].choices[index] -= cut;
      attempt(candidate);
    }
  }

  void attempt(const Moves& candidate) {
    play(candidate, [](const Move&) { return true; });
    adopt_if_simpler();
  }

  bool adopt_if_simpler() {
    const bool is_simpler = fails_within(room_) && complexity(played_) < complexity(best_);
    if (is_simpler) adopt();
    return is_simpler;
  }

  bool fails_within(std::size_t room) const {
    return run_.failed() && run_.execution().longest_queue() <= room &&
           run_.failure()->is_like(*failure_);
  }

  // Each tenth that is saved renews the patience.
  void adopt() {
    best_.swap(played_);
    longest_queue_ = run_.execution().longest_queue();
    if (best_.size() > length_to_reach_) return;
    length_to_reach_ = best_.size() * 9 / 10;
    renew_patience(1);
  }

  // Makes those of the wanted moves that still can be made. Then lets the machines finish, because
  // a deadlock or a hot state shows only at the end of a run.
  template <typename IsWanted>
  void play(const Moves& wishes, const IsWanted& is_wanted) {
    played_.clear();
    run_.restart();
    for (const Move& wish : wishes) {
      if (run_.over()) break;
      if (!is_wanted(wish)) continue;
      if (const auto machine = find_enabled(run_, wish.machine))
        make_move(run_, *machine, wish.choices, played_);
    }
    for (std::size_t turn = played_.size(); turn < best_.size() && !run_.over(); ++turn) {
      const std::vector<std::size_t>& enabled = run_.execution().enabled();
      make_move(run_, enabled[turn % enabled.size()], {}, played_);
    }
    spent_ += run_.effort() + best_.size() / 8;
  }

  Run run_;
  std::uint64_t least_patience_;
  Moves best_;
  Moves played_;
  std::optional<Failure> failure_;
  std::size_t longest_queue_ = 0;
  std::size_t room_ = SIZE_MAX;  // No simpler run is worth a queue longer than this.
  std::size_t length_to_reach_ = SIZE_MAX;
  std::uint64_t spent_ = 0;
  std::uint64_t gives_up_at_ = 0;
};

}  // namespace

frontend::Schedule shrink(const Subject& subject, frontend::Schedule failing,
                          std::uint64_t steps_to_find, const engine::Budget& budget) {
  std::optional<Shrinker> shrinker;
  try {
    shrinker.emplace(subject, steps_to_find, budget).shrink(failing);
  } catch (const engine::OutOfBudget&) {
    if (!shrinker) return failing;
  }
  return shrinker->best().value_or(std::move(failing));
}

}  // namespace plateau::checker
