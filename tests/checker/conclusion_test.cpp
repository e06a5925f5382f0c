#include "checker/conclusion.h"

#include <gtest/gtest.h>

#include <utility>

#include "checker/judge.h"
#include "frontend/compile.h"
#include "frontend/link/select.h"
#include "frontend/load.h"

namespace plateau::checker {
namespace {

// Light, as the delay-bounded search is, but with no random run behind it.
class Finder final : public Tactic {
 public:
  explicit Finder(frontend::Schedule schedule) : schedule_(std::move(schedule)) {}

  bool is_due(const Progress& /*progress*/) override { return true; }
  Finding take_turn(const Progress& /*progress*/) override { return {.is_bug = true}; }
  bool is_light() const override { return true; }
  bool has_failing_run() const override { return true; }
  Script failing_run(engine::Budget& /*budget*/) override { return {schedule_}; }
  void describe(TestResult& /*result*/) const override {}

 private:
  frontend::Schedule schedule_;
};

class Concluding : public testing::Test {
 protected:
  // The program fails if its one choice is 1.
  std::optional<std::string> conclude_with_choice(std::uint32_t choice) {
    const frontend::Loaded loaded =
        frontend::load_text("machine Main { start state S { entry { assert choose(2) == 0; } } }");
    inquiry.subject.code = compile(*loaded.program, select_tests(*loaded.program).tests.front());
    inquiry.ledger.emplace(*loaded.program, *inquiry.subject.code);
    inquiry.model = std::make_shared<frontend::ProgramModel>(
        inquiry.subject.code, frontend::ModelOptions{}, inquiry.budget());
    Portfolio portfolio(*inquiry.model, options.search, inquiry.budget());
    portfolio.add(std::make_unique<Finder>(frontend::Schedule{{"Main", {choice}}}));
    EXPECT_FALSE(portfolio.advance());
    return conclude(inquiry, portfolio);
  }

  CheckOptions options;
  Inquiry inquiry{options};
};

TEST_F(Concluding, TheTablesMakeRoomForTheTraceOfAnyLightTacticWhenMemoryIsTight) {
  options.allowance.memory_bytes = 1'000'000;
  EXPECT_EQ(conclude_with_choice(1), std::nullopt);
  EXPECT_EQ(inquiry.result.verdict, Verdict::Unsafe);
  EXPECT_EQ(inquiry.model, nullptr);
}

TEST_F(Concluding, TheTablesStayWhenThereIsRoom) {
  EXPECT_EQ(conclude_with_choice(1), std::nullopt);
  EXPECT_NE(inquiry.model, nullptr);
}

TEST_F(Concluding, ARunThatDoesNotReplayIsAnInternalErrorAndNoBug) {
  const std::optional<std::string> misfit = conclude_with_choice(0);
  ASSERT_EQ(misfit, "it passes on the plain interpreter");
  report_misfit(inquiry.result, *misfit);
  EXPECT_EQ(inquiry.result.verdict, Verdict::Unknown);
  EXPECT_EQ(inquiry.result.stopped, Stop::InternalError);
}

}  // namespace
}  // namespace plateau::checker
