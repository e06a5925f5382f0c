// Runs that look their steps up, against the same runs on the interpreter alone.
#include <gtest/gtest.h>

#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "checker/trace/run.h"
#include "frontend/compile.h"
#include "frontend/interpret/state_bytes.h"
#include "frontend/link/select.h"
#include "frontend/load.h"
#include "frontend/simulate/process.h"
#include "support/random.h"
#include "tests/differential/reference/generator.h"
#include "tests/differential/reference/printer.h"

namespace plateau::checker {
namespace {

class WatchedRun {
 public:
  WatchedRun(const Subject& subject, frontend::Caching caching)
      : code_(*subject.code), trail_(code_), run_(subject, budget_, &trail_, caching) {}

  // All that a hunt can see of the run of this seed.
  std::string play(std::uint64_t seed) {
    Random random(seed);
    std::string seen;
    for (run_.restart(); !run_.over() && run_.cost() < 60;) {
      const std::vector<std::size_t>& enabled = run_.execution().enabled();
      run_.step(enabled[random.below(enabled.size())],
                [&](std::uint32_t width) { return random.below(width); });
      seen += std::to_string(run_.cost()) + ' ';
    }
    for (std::size_t machine = 0; machine < run_.execution().machine_count(); ++machine) {
      const frontend::Process& process = run_.execution().process(machine);
      put_state(seen, code_, *process.state);
      frontend::put_number(seen, run_.execution().hot_for(machine).value_or(0));
      for (const frontend::QueuedMessage& message : process.queue) put_value(seen, message.payload);
    }
    std::set<std::pair<frontend::CodeMark, int>> marks;
    for (const auto [mark, count] : trail_.milestones()) marks.emplace(mark, count);
    return seen + ::testing::PrintToString(marks) + run_.failure().value_or(Failure{}).message;
  }

  bool has_cache() const { return run_.execution().cached_bytes() > 0; }

 private:
  const frontend::Code& code_;
  engine::Budget budget_;
  frontend::Trail trail_;
  Run run_;
};

void compare_caches(const std::string& text) {
  const frontend::Loaded loaded = frontend::load_text(text);
  const Subject subject =
      reduced({.code = compile(*loaded.program, select_tests(*loaded.program).tests.front())});
  WatchedRun plain(subject, {});
  WatchedRun whole(subject, frontend::kCacheEverything);
  WatchedRun cramped(subject, {.advance = 2'000, .most_bytes = 6'000});
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const std::string expected = plain.play(seed);
    ASSERT_EQ(whole.play(seed), expected) << seed;
    ASSERT_EQ(cramped.play(seed), expected) << seed;
  }
  EXPECT_FALSE(plain.has_cache());
  EXPECT_TRUE(whole.has_cache());
}

TEST(StepCache, ChangesNothingThatAHuntSeesOnRandomPrograms) {
  for (std::uint64_t program = 0; program < 150; ++program) {
    SCOPED_TRACE(program);
    compare_caches(print(reference::generate(program)));
  }
}

TEST(StepCache, CountsTheTurnsOfALoopAndTheUpdatesOfAValueThatItShares) {
  compare_caches(R"(event Go: seq[int];
machine Main { var log: seq[int]; start state S {
  entry { while (sizeof(log) < 40) log += (0, 0); send this, Go, log; }
  on Go do (old: seq[int]) {
    log[0] = choose(2);
    assert old[0] + log[0] < 3;
    send this, Go, log; } } })");
}

}  // namespace
}  // namespace plateau::checker
