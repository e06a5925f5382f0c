// The options of a sweep that change how its programs are read.
#include "tests/sweep/fixture.h"

namespace plateau::tests {
namespace {

TEST_F(Sweep, TheTextOfItsStubsIsPartOfAJobAndTheirFolderIsNot) {
  folder_.write("f.p",
                "fun f(): int; machine Main { start state S { entry { assert f() < 1; } } }");
  const auto sweep_with = [&](const std::string& file, const std::string& result) {
    folder_.write(file, "fun f(): int { return " + result + "; }");
    configure(R"("compare-bounded": false, "programs": [{"path": "f.p", "stubs": ")" + file +
              "\"}]");
    sweep();
    return column("verdict").at(0);
  };
  EXPECT_EQ(sweep_with("a/stubs.p", "0"), "safe");
  EXPECT_EQ(sweep_with("b/stubs.p", "0"), "safe");
  EXPECT_EQ(records().size(), 1);
  EXPECT_EQ(sweep_with("b/stubs.p", "1"), "unsafe");
}

TEST_F(Sweep, ItsMatrixMayVaryTheDialect) {
  folder_.write("d.p", "event E; machine Main { start state S { defer E; entry { raise E; } } }");
  configure(R"("compare-bounded": false, "programs": ["d.p"],
               "matrix": {"dialect": ["current", "p1"]})");
  sweep();
  EXPECT_THAT(column("verdict"), testing::ElementsAre("safe", "unsafe"));
}

}  // namespace
}  // namespace plateau::tests
