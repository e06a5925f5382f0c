#include <unistd.h>

#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

using PageText = CommandTest;

TEST_F(PageText, AProofHasItsCoverageAndItsPlotAndLoadsNothing) {
  ASSERT_EQ(run({"check", program("flood.p"), "--html", "page.html"}).exit_code, 0);
  const std::string page = folder.read("page.html");
  for (const char* part : {"badge safe", "whatever the size of the queues", "<polyline",
                           "concrete states", "Sink.Attic"}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
  for (const char* part : {"http://", "https://", "src=", "<link"}) {
    EXPECT_THAT(page, Not(HasSubstr(part)));
  }
}

TEST_F(PageText, AReplayAndABadProgramHavePagesToo) {
  run({"check", program("order.p"), "--trace", "t.json"});
  run({"replay", "t.json", "--html", "page.html"});
  EXPECT_THAT(folder.read("page.html"), HasSubstr("the bug recurs"));
  run({"check", edited("order.p", "last = number", "lost = number"), "--html", "page.html"});
  EXPECT_THAT(folder.read("page.html"), HasSubstr("badge invalid"));
}

class PageInBrowser : public CommandTest {
 protected:
  void SetUp() override {
    if (!find_on_path("chromium")) GTEST_SKIP() << "chromium is not on PATH";
  }

  // Opens page.html, and then runs the body of a function there and returns its result.
  json evaluate(const std::string& body) const {
    const std::string probe = folder.write("probe.html", folder.read("page.html") + R"(<script>
      const one = (selector) => document.querySelector(selector);
      const all = (selector) => [...document.querySelectorAll(selector)];
      const answer = JSON.stringify((() => {)" + body + R"(})());
      document.head.innerHTML = "";
      document.body.textContent = "ANSWER" + answer.replace(/[<>&]/g,
          (c) => "\\u00" + c.charCodeAt(0).toString(16)) + "ANSWER";
      </script>)");
    Arguments command{"chromium",
                      "--headless",
                      "--disable-gpu",
                      "--disable-quic",
                      "--no-first-run",
                      "--disable-background-networking",
                      "--disable-component-update",
                      "--disable-sync",
                      "--window-size=1300,900",
                      "--user-data-dir=" + folder.path("profile"),
                      "--dump-dom",
                      "file://" + probe};
    if (geteuid() == 0) command.emplace_back("--no-sandbox");
    const std::string dom = Process(command).wait().out;
    const std::size_t start = dom.find("ANSWER") + 6;
    return json::parse(dom.substr(start, dom.rfind("ANSWER") - start));
  }
};

TEST_F(PageInBrowser, AnyOfAThousandStepsShowsItsVariablesAndQueues) {
  ASSERT_EQ(run({"check", program("long.p"), "--html", "page.html"}).exit_code, 1);
  json seen = evaluate(R"(
      const panel = () => one(".inspector").innerText;
      const atFirst = panel();
      one("[type=search]").value = "Ball (150) to Partner";
      one("[type=search]").dispatchEvent(new KeyboardEvent("keydown", {key: "Enter"}));
      const found = panel();
      one(".lanes").dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowDown"}));
      const next = {panel: panel(), queued: all(".message").length};
      const clientY = one(".selected").getBoundingClientRect().top - 45;
      one(".sheet").dispatchEvent(new MouseEvent("click", {clientY}));
      return {atFirst, found, next, clicked: panel(), rows: all(".step").length};)");
  EXPECT_THAT(seen["atFirst"], testing::AllOf(HasSubstr("Step 1201 of 1201"), HasSubstr("tired")));
  EXPECT_THAT(seen["found"], testing::AllOf(HasSubstr("Step 602 "), HasSubstr("rallies = 150"),
                                            HasSubstr("queue Ball(150)")));
  EXPECT_THAT(seen["next"]["panel"], HasSubstr("Step 603 "));
  EXPECT_EQ(seen["next"]["queued"], 0);
  EXPECT_THAT(seen["clicked"], HasSubstr("Step 601 "));
  EXPECT_LT(seen["rows"], 100);
}

TEST_F(PageInBrowser, HtmlAndEscapesInTheProgramShowAsText) {
  ASSERT_EQ(run({"check", hostile_program(), "--html", "page.html"}).exit_code, 1);
  json seen = evaluate(R"(
      return {images: all("img").length, title: document.title, text: document.body.innerText,
              panel: one(".inspector").innerText};)");
  EXPECT_EQ(seen["images"], 0);
  EXPECT_EQ(seen["title"], "Plateau: unsafe Main");
  EXPECT_THAT(seen["panel"], HasSubstr("prints: </script><img src=x"));
  EXPECT_THAT(seen["text"], testing::AllOf(HasSubstr("<b>hostile"), Not(HasSubstr("\x1b"))));
}

}  // namespace
}  // namespace plateau::tests
