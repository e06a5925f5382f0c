#include "report/junit/junit.h"

#include <pugixml.hpp>

#include "support/system/files.h"
#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

class Junit : public CommandTest {
 protected:
  void read(const std::string& xml) { ASSERT_TRUE(document_.load_string(xml.c_str())); }
  std::string at(const std::string& path) const {
    return pugi::xpath_query(("string(" + path + ")").c_str()).evaluate_string(document_);
  }

 private:
  pugi::xml_document document_;
};

TEST_F(Junit, EachOutcomeHasItsElementAndItsCount) {
  using Outcome = report::JunitCase::Outcome;
  read(report::junit_xml(
      "all",
      {{.group = "g", .name = "a", .details = "fine", .warnings = {"odd"}, .seconds = 1.23456},
       {.name = "b", .outcome = Outcome::Failed, .kind = "k", .message = "m", .details = "d"},
       {.name = "c", .outcome = Outcome::Error, .message = "broken"},
       {.name = "d", .outcome = Outcome::Skipped, .message = "late", .seconds = 2},
       {.name = "e", .outcome = Outcome::Skipped}}));
  EXPECT_EQ(at("count(/testsuites/testsuite[@name='all' and @tests=5 and @failures=1 and "
               "@errors=1 and @skipped=2 and @time='3.235']/testcase)"),
            "5");
  EXPECT_EQ(at("//testcase[@name='a' and @classname='g']/system-out"), "fine");
  EXPECT_EQ(at("//testcase[@name='a']/system-err"), "warning: odd\n");
  EXPECT_EQ(at("//testcase[@name='b']/failure[@type='k' and @message='m']"), "d");
  EXPECT_EQ(at("//testcase[@name='c']/error/@message"), "broken");
  EXPECT_EQ(at("//testcase[@name='d']/skipped/@message"), "late");
}

TEST_F(Junit, AnyBytesStayTextThatXmlCanHold) {
  const std::string text = std::string("]]><a b=\"&\">\x1b\xff\xEF\xBF\xBF") + '\0' + "é";
  read(report::junit_xml("all", {{.name = text, .details = text}}));
  const std::string expected = R"(]]><a b="&">\x1b\xff\uffff\x00é)";
  EXPECT_EQ(at("//testcase/@name"), expected);
  EXPECT_EQ(at("//system-out"), expected);
}

TEST_F(Junit, OnlyAProofPassesAndABugCarriesItsTrace) {
  run({"check", program("suite.p"), "--timeout", "60", "-s", "1", "--junit", "r.xml"});
  read(folder.read("r.xml"));
  EXPECT_EQ(at("//testsuite/@name"), "suite");
  EXPECT_EQ(at("//testcase[1][@name='endlessFirst']/skipped/@type"), "unknown");
  EXPECT_EQ(at("count(//testcase[not(skipped|failure|error)])"), "1");
  EXPECT_THAT(at("//testcase[@name='finiteFailsAssertion']/failure[@type='assertion']"),
              HasSubstr("dequeues Tick"));
}

TEST_F(Junit, ABadProgramIsAnError) {
  folder.write("bad.p", "machine Main { start state S { entry { x = 1; } } }");
  EXPECT_EQ(run({"check", "bad.p", "--junit", "r.xml"}).exit_code, 2);
  read(folder.read("r.xml"));
  EXPECT_THAT(at("//testcase[@name='bad']/error"), HasSubstr("bad.p:1:40: error"));
}

TEST_F(Junit, TheManualsWorkflowFailsOnABugAndKeepsThePage) {
  const std::string manual = read_file(PLATEAU_SOURCE_DIR "/docs/p-teams.md", 1 << 20);
  const std::size_t start = manual.find("plateau check model");
  const std::string step = manual.substr(start, manual.find("- if:", start) - start);
  const auto run_step = [&](const std::string& model) {
    folder.write("model/main.p", read_file(program(model), 1 << 20));
    const std::string script = R"(plateau() { "$0" "$@" -s 1; }; )" + step;
    return Process({"sh", "-ec", script, plateau_binary()}, {folder.path()}).wait().exit_code;
  };
  EXPECT_EQ(run_step("order.p"), 1);
  EXPECT_THAT(folder.read("out/report.html"), HasSubstr("1 came after 2"));
  EXPECT_EQ(run_step("flood.p"), 0);
  read(folder.read("out/junit.xml"));
  EXPECT_EQ(at("//testsuite[@name='model']/@failures"), "0");
}

}  // namespace
}  // namespace plateau::tests
