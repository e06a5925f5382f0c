// The reductions of data against the plain code. PLATEAU_DATA_PROGRAMS sets how many programs.
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>
#include <map>
#include <random>
#include <set>

#include "checker/effort/portfolio.h"
#include "frontend/analyse/blur.h"
#include "frontend/automata/program_model.h"
#include "frontend/bytecode/techniques.h"
#include "frontend/compile.h"
#include "frontend/condense/condenser.h"
#include "frontend/link/select.h"
#include "tests/checking/checking.h"
#include "tests/data/program_writer.h"
#include "tests/program_count.h"

namespace plateau::testing {
namespace {

struct Searched {
  abstraction::Verdict verdict = abstraction::Verdict::Unknown;
  std::set<std::string> unseen;  // Probes.
};

std::set<std::string> unseen_in(const frontend::ProgramModel& model) {
  std::set<std::string> names;
  for (const frontend::Unreached& monitor : model.vacuity().monitors) names.insert(monitor.name);
  return names;
}

Searched search_whole(const std::shared_ptr<const frontend::Code>& code,
                      const frontend::ModelOptions& options) {
  constexpr std::uint64_t kMostWork = 300'000;
  engine::Budget budget;
  frontend::ProgramModel model(code, options, budget);
  const abstraction::Options whole{.bound = 30, .reduce = options.reduce};
  checker::Portfolio portfolio(model, whole, budget);
  while (portfolio.advance() && portfolio.progress().work < kMostWork) {
  }
  return {portfolio.result().verdict, unseen_in(model)};
}

class RandomPrograms : public ::testing::Test {
 protected:
  void compare_all(Aim aim, std::uint32_t usual_count) {
    count_ = program_count("PLATEAU_DATA_PROGRAMS", usual_count);
    for (std::uint32_t seed = 0; seed < count_ && !HasFailure(); ++seed) compare(aim, seed);
    for (const auto& [name, times] : uses_) {
      std::cout << name << ": " << times << " of " << count_ << '\n';
    }
    EXPECT_GT(share("compared"), 0.8);
  }

  double share(std::string_view name) {
    return uses_[std::string(name)] / static_cast<double>(count_);
  }

 private:
  // With every rule on from the start, which a check would try only on a long search.
  Searched search_condensed(const std::shared_ptr<const frontend::Code>& code) {
    for (auto rules = frontend::Condenser::first(code, true)->next(true, true, true);;
         rules = rules->next()) {
      Searched searched = search_whole(code, {.rules = rules});
      if (rules->has_missed()) continue;
      for (const std::string& name : rules->techniques()) ++uses_[name];
      for (const std::string& name : code->reduced->techniques) ++uses_[name];
      return searched;
    }
  }

  void compare(Aim aim, std::uint32_t seed) {
    const Written written = write_program(aim, seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + written.text);
    const frontend::Loaded loaded = frontend::load_text(written.text);
    ASSERT_EQ(load_errors(loaded), "");
    const auto code = compile(*loaded.program, select_tests(*loaded.program).tests.at(0));
    const Searched plain = search_whole(code, {.reduce = false});
    if (plain.verdict != abstraction::Verdict::Safe &&
        plain.verdict != abstraction::Verdict::Unsafe) {
      return;
    }
    ++uses_["compared"];
    const Searched reduced = search_condensed(code);
    ASSERT_EQ(reduced.verdict, plain.verdict);
    if (plain.verdict == abstraction::Verdict::Unsafe) return;
    ASSERT_EQ(reduced.unseen, plain.unseen);
    if (written.probes == 0) return;
    const unsigned probe = seed % written.probes;
    expect_verdict(write_program(aim, seed, probe).text,
                   !plain.unseen.contains("Probe" + std::to_string(probe)));
  }

  // A whole check, which replays its bug on the plain code.
  static void expect_verdict(const std::string& text, bool fails) {
    const frontend::Loaded loaded = frontend::load_text(text);
    const Checked checked = check(*loaded.program, select_tests(*loaded.program).tests.at(0));
    EXPECT_EQ(checked.summary, fails ? "assertion: assertion failed" : "safe") << text;
  }

  std::uint32_t count_ = 0;
  std::map<std::string, unsigned> uses_;
};

TEST_F(RandomPrograms, ForgettingOrderAndUnreadFieldsChangesNoOutcome) {
  compare_all(Aim::Containers, 150);
  EXPECT_GT(share(frontend::kForgottenOrder), 0.2);
  EXPECT_GT(share(frontend::kUnreadFields), 0.2);
}

TEST_F(RandomPrograms, NarrowingChoicesChangesNoOutcome) {
  compare_all(Aim::Draws, 100);
  EXPECT_GT(share(frontend::kNarrowedChoices), 0.5);
}

TEST_F(RandomPrograms, ShiftingCountersAndForgettingHistoriesChangesNoOutcome) {
  compare_all(Aim::Counters, 50);
  EXPECT_GT(share(frontend::kShiftedCounters), 0.2);
  EXPECT_GT(share(frontend::kForgottenHistories), 0.2);
}

TEST_F(RandomPrograms, LeavingSummedDrawsUnknownChangesNoOutcome) {
  compare_all(Aim::Sums, 120);
  EXPECT_GT(share(frontend::kSymbolicDraws), 0.2);
}

// Which comparisons are blurred must not matter to soundness, so they are drawn at random.
TEST(Blurring, LosesNoErrorAndNoProbe) {
  const std::uint32_t count = program_count("PLATEAU_DATA_PROGRAMS", 400);
  unsigned proofs = 0;
  unsigned errors = 0;
  for (std::uint32_t seed = 0; seed < count; ++seed) {
    const std::string text = write_program(Aim::Comparisons, seed).text;
    SCOPED_TRACE("seed " + std::to_string(seed) + text);
    const frontend::Loaded loaded = frontend::load_text(text);
    ASSERT_EQ(load_errors(loaded), "");
    const auto code = compile(*loaded.program, select_tests(*loaded.program).tests.at(0));
    const std::vector<bool> is_blurrable = find_blurrable(*code->reduced);
    std::mt19937 random(seed);
    std::vector<frontend::Address> comparisons;
    for (frontend::Address address = 0; address < is_blurrable.size(); ++address) {
      const bool counts_fuel = code->instructions[address].position.line == 6;
      if (is_blurrable[address] && !counts_fuel && random() % 8 != 0)
        comparisons.push_back(address);
    }
    engine::Budget budget;
    const auto blurred = compile_blurred(*code, comparisons, {}, budget);
    if (!blurred) continue;
    const Searched plain = search_whole(code, {.reduce = false});
    errors += plain.verdict == abstraction::Verdict::Unsafe ? 1 : 0;

    frontend::ProgramModel model(blurred, frontend::kBlurredModel, budget);
    const abstraction::Options whole{.bound = 30, .liveness = false};
    checker::Portfolio portfolio(model, whole, budget);
    while (portfolio.advance()) {
    }
    if (portfolio.result().verdict != abstraction::Verdict::Safe) continue;
    ++proofs;
    ASSERT_EQ(plain.verdict, abstraction::Verdict::Safe);
    frontend::ProgramModel unsearched(code, {}, budget);
    unsearched.note_all_met_by(model);
    ASSERT_TRUE(std::ranges::includes(plain.unseen, unseen_in(unsearched)));
  }
  std::cout << proofs << " proofs and " << errors << " errors of " << count << '\n';
  EXPECT_GT(proofs, count / 10);
  EXPECT_GT(errors, count / 10);
}

}  // namespace
}  // namespace plateau::testing
