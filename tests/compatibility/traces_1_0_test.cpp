// Release 1.0.0 wrote the traces in 1.0.0/traces/.
#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

class TraceOfOneZero : public CommandTest {
 protected:
  Answer replay(const std::string& name) const {
    const std::string stem = PLATEAU_SOURCE_DIR "/tests/compatibility/1.0.0/traces/" + name;
    return ask({"replay", stem + ".json", stem + ".p"});
  }
};

TEST_F(TraceOfOneZero, ReplaysToItsBugThroughObservedSendsAndAnnouncements) {
  const Answer answer = replay("observed_sends");
  EXPECT_EQ(answer.exit_code, 1);
  EXPECT_EQ(answer.result["same_error"], true);
  EXPECT_EQ(answer.result["trace"].back()["action"], "send");
}

TEST_F(TraceOfOneZero, ReplaysToItsBugIfABlockCanBeginLater) {
  EXPECT_EQ(replay("late_block").result["same_error"], true);
}

TEST_F(TraceOfOneZero, SaysSoIfPCannotTakeItsRun) {
  const Answer answer = replay("split_block");
  EXPECT_EQ(answer.exit_code, 2);
  EXPECT_THAT(answer.result["summary"], HasSubstr("P's checker cannot take this run"));
}

}  // namespace
}  // namespace plateau::tests
