#include <csignal>
#include <pugixml.hpp>

#include "tests/sweep/fixture.h"

namespace plateau::tests {
namespace {

using testing::HasSubstr;

class SweepJunit : public Sweep {
 protected:
  std::string at(const std::string& path) const {
    pugi::xml_document document;
    EXPECT_TRUE(document.load_file(folder_.path(junit_[1]).c_str()));
    return pugi::xpath_query(("string(" + path + ")").c_str()).evaluate_string(document);
  }

  std::vector<std::string> junit_ = {"--junit", "out/junit.xml"};
};

TEST_F(SweepJunit, ACaseFailsIfItsResultIsNotAsExpected) {
  configure(R"("title": "a <b>", "expect": "safe", "programs": ["safe.p", "buggy.p",
      {"path": "buggy.p", "name": "known & \u0001", "expect": "unsafe"}])");
  EXPECT_EQ(sweep(junit_).exit_code, 1);
  EXPECT_EQ(at("//testsuite[@tests=4 and @failures=1 and @errors=0]/@name"), "a <b>");
  EXPECT_THAT(at("//testcase[@name='buggy.p']/failure[@type='unsafe']/@message"),
              HasSubstr("expected safe, got unsafe"));
  EXPECT_THAT(at("//testcase[starts-with(@name, 'known &')]/system-out"), HasSubstr("unsafe: "));
}

TEST_F(SweepJunit, AJobThatDiesIsAnErrorAndAnUnfinishedOneIsSkipped) {
  configure(R"("programs": ["endless.p"], "repetitions": 2, "limits": {"memory": 1})");
  Process process(command({"--cores", "1", junit_[0], junit_[1]}), launch());
  kill(await_job(process), SIGKILL);
  eventually([&] { return !records().empty(); });
  process.signal_group(SIGINT);
  EXPECT_EQ(process.wait().exit_code, 3);
  EXPECT_EQ(at("//testcase[@name='endless.p #1']/error/@type"), "killed");
  EXPECT_EQ(at("//testcase[@name='endless.p #2']/skipped/@message"), "unfinished");
}

TEST_F(SweepJunit, ABadConfigurationReplacesTheFileOfTheSweepBefore) {
  configure(R"("programs": ["safe.p"])");
  ASSERT_EQ(sweep(junit_).exit_code, 0);
  configure(R"("programs": ["absent.p"])");
  EXPECT_EQ(sweep(junit_).exit_code, 2);
  EXPECT_THAT(at("//testsuite[@tests=1]//error/@message"), HasSubstr("absent.p"));
}

TEST_F(SweepJunit, AFileThatCannotBeItsOwnIsRefusedBeforeAnyJob) {
  configure(R"("programs": ["safe.p"])");
  for (const char* path : {"sweep.json", "safe.p", "out/report.html", "absent/junit.xml", "."}) {
    EXPECT_EQ(sweep({"--junit", path}).exit_code, 2) << path;
  }
  EXPECT_TRUE(records().empty());
  EXPECT_EQ(sweep().exit_code, 0);
}

}  // namespace
}  // namespace plateau::tests
