#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "tests/sweep/fixture.h"

namespace plateau::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// The labels that --dry-run lists.
std::vector<std::string> labels_in(const Finished& run) {
  EXPECT_EQ(run.exit_code, 0) << run.err;
  std::vector<std::string> labels;
  std::istringstream lines(run.out);
  for (std::string line; std::getline(lines, line);) {
    labels.push_back(line.substr(0, line.find(": plateau check")));
  }
  return labels;
}

nlohmann::json published_schema() {
  return nlohmann::json::parse(run_plateau({"sweep", "--schema"}).out);
}

void collect_keywords(const nlohmann::json& rule, std::set<std::string>& keywords) {
  for (const auto& [keyword, value] : rule.items()) {
    keywords.insert(keyword);
    if (keyword == "items") collect_keywords(value, keywords);
    if (keyword != "properties" && keyword != "$defs" && keyword != "anyOf") continue;
    for (const nlohmann::json& inner : value) collect_keywords(inner, keywords);
  }
}

TEST_F(Sweep, AMistakeNamesItsPlaceAndCauseAndNothingRuns) {
  folder_.write("broken.p", "machine {");
  const std::vector<std::array<std::string, 3>> cases = {
      {R"("progams": ["safe.p"])", "2:1", "unknown key 'progams'; did you mean 'programs'?"},
      {R"("title": "é", "timeout": 5)", "2:15", "it belongs inside 'limits'"},
      {R"("options": {"max_bound": 2})", "2:13", "did you mean 'max-bound'?"},
      {R"("options": {"--seed": 2})", "2:13", "leave out the dashes"},
      {R"("matrix": {"threads": 2})", "2:23", "'threads' must be a list"},
      {R"("matrix": {"threads": [1,0]})", "2:26", "must be at least 1"},
      {R"("matrix": {"seed": []})", "2:20", "must not be empty"},
      {R"("options": {"seed": 1e30})", "2:21", "must be a whole number"},
      {R"("limits": {"timeout": "5"})", "2:23", "'timeout' must be a number"},
      {R"("limits": {"memory": 0})", "2:22", "must be more than 0"},
      {R"("expect": ["save"])", "2:12", "did you mean 'safe'?"},
      {R"("title": "a", "title": "b")", "2:15", "given twice"},
      {R"("title": "a",)", "2:14", "remove the comma"},
      {R"(// note)", "2:1", "JSON has no comments"},
      {R"("title": "a" "programs": [])", "2:14", "not valid JSON"},
      {R"("title": "\u0000")", "2:10", "cannot hold"},
      {R"("title": )" + std::string(100000, '['), "2:40", "nested too deeply"},
      {R"("title": "a")", "1:1", "needs 'programs'"},
      {R"("programs": [{"name": "a"}])", "2:14", "needs 'path'"},
      {R"("programs": ["safe.p", "*.q"])", "2:24", "no file or folder matches '*.q'"},
      {R"("programs": ["${NOT_SET}/a.p"])", "2:14", "--set NOT_SET=FOLDER"},
      {R"("programs": ["broken.p"])", "2:14", "broken.p:1:9"},
      {R"("tests": ["tcNone"], "programs": ["safe.p"])", "2:11", "tcNone"},
      {R"("invariants": ["Sink: G Tock"], "programs": ["safe.p"])", "2:25", "did you mean 'Tick'?"},
      {R"("options": {"main": "Main", "testcase": "t"}, "programs": ["safe.p"])", "2:21",
       "together"},
      {R"("options": {"seed": 1}, "matrix": {"seed": [2]}, "programs": ["safe.p"])", "2:36",
       "already set"},
      {R"("programs": ["safe.p"], "repetitions": 1000,
          "matrix": {"seed": [1,2,3,4,5,6,7,8,9,10,11], "prefix": [0,1,2,3,4,5,6,7,8,9]})",
       "2:14", "more than 100,000 jobs"},
  };
  for (const auto& [members, place, cause] : cases) {
    configure(members);
    const Finished run = sweep();
    EXPECT_EQ(run.exit_code, 2) << cause;
    EXPECT_THAT(run.err, HasSubstr("sweep.json:" + place + ": error: ")) << cause;
    EXPECT_THAT(run.err, HasSubstr(cause));
    EXPECT_FALSE(folder_.has("out")) << cause;
  }
}

TEST_F(Sweep, ALaterFormatAsksForANewerPlateau) {
  folder_.write("sweep.json", R"({"format": 2, "novelty": true})");
  EXPECT_THAT(sweep().err, HasSubstr("needs a newer Plateau"));
}

TEST_F(Sweep, BadUsageIsRefusedWithItsCause) {
  configure(R"("programs": ["safe.p"])");
  for (const auto& [words, cause] : std::map<std::vector<std::string>, std::string>{
           {{"sweep.json"}, "--out"},
           {{"absent.json", "--out", "out"}, "cannot read 'absent.json'"},
           {{"sweep.json", "--out", "safe.p"}, "cannot create the folder"},
           {{"sweep.json", "--out", "out", "--cores", "0"}, "--cores"},
           {{"sweep.json", "--dry-rum"}, "did you mean '--dry-run'?"},
           {{"sweep.json", "more.json"}, "unexpected argument 'more.json'"},
           {{"sweep.json", "--out", "out", "--set", "A"}, "NAME=FOLDER"},
           {{"sweep.json", "--out", "out", "--", "-p", "x"}, "need --slurm"},
           {{"sweep.json", "--dry-run", "--slurm", "--", "--array=1"}, "cannot pass --array"},
       }) {
    std::vector<std::string> arguments = words;
    arguments.insert(arguments.begin(), "sweep");
    const Finished run = run_plateau(arguments, launch());
    EXPECT_EQ(run.exit_code, 2) << cause;
    EXPECT_THAT(run.err, HasSubstr(cause));
  }
}

TEST_F(Sweep, WithoutSlurmsCommandsItSaysSo) {
  configure(R"("programs": ["safe.p"])");
  const Finished run = Process(command({"--slurm"}), {folder_.path(), {"PATH=/nowhere"}}).wait();
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_THAT(run.err, HasSubstr("--slurm needs Slurm's commands"));
}

TEST_F(Sweep, AConfigurationReadsTheSameHoweverItWasSaved) {
  const std::string before =
      "{\"format\": 1,\r\n\"programs\": [{\"path\": \".\\\\safe.p\", \"name\": \"";
  const std::string after = "\"}]}\r\n";
  const std::string latin1 = before + "\xe9" + after;
  std::string utf16 = "\xff\xfe";
  for (const char byte : latin1) utf16 += std::string{byte, '\0'};
  const std::string utf8_with_mark = "\xef\xbb\xbf" + before + "é" + after;
  for (const std::string& bytes : {utf8_with_mark, latin1, utf16}) {
    folder_.write("sweep.json", bytes);
    EXPECT_THAT(labels_in(sweep({"--dry-run"})), ElementsAre("é"));
  }
}

TEST_F(Sweep, ADryRunListsEveryCombinationAndInnerSettingsWin) {
  configure(R"("matrix": {"seed": [null, 7], "no-hunt": [false, true]}, "experiments": [
      {"name": "a", "programs": ["safe.p"]},
      {"name": "b", "options": {"seed": 1, "no-hunt": null},
       "programs": [{"path": "buggy.p", "repetitions": 2}]}])");
  EXPECT_THAT(labels_in(sweep({"--dry-run"})),
              ElementsAre("a: safe.p", "a: safe.p --seed 7", "a: safe.p --no-hunt",
                          "a: safe.p --no-hunt --seed 7", "b: buggy.p #1", "b: buggy.p #2"));
  EXPECT_FALSE(folder_.has("out"));
}

TEST_F(Sweep, PathsStartAtTheFileOrAtAVariable) {
  for (const char* name : {"[x]/a.p", "[x]/deep/er/b.p", "[x]/.hidden/c.p", "other/d.p"}) {
    folder_.write(name, folder_.read("safe.p"));
  }
  folder_.write("[x]/s.json", R"({"format": 1, "programs": ["**/*.p", "${THERE}/?.p"]})");
  const std::vector<std::string> expected = {"a.p", "deep/er/b.p", "d.p"};
  EXPECT_EQ(labels_in(run_plateau({"sweep", "[x]/s.json", "--dry-run", "--set", "THERE=other"},
                                  {folder_.path(), {"THERE=wrong"}})),
            expected);
  EXPECT_EQ(labels_in(run_plateau({"sweep", "[x]/s.json", "--dry-run"},
                                  {folder_.path(), {"THERE=other"}})),
            expected);
}

TEST(SweepSchema, UsesOnlyKeywordsThatTheReaderEnforces) {
  std::set<std::string> keywords;
  collect_keywords(published_schema(), keywords);
  EXPECT_THAT(keywords, testing::IsSubsetOf({"$schema", "$defs", "$ref", "title", "description",
                                             "anyOf", "type", "enum", "minimum", "exclusiveMinimum",
                                             "maximum", "minLength", "minItems", "items",
                                             "required", "properties", "additionalProperties"}));
}

TEST(SweepSchema, HasEveryOptionOfCheck) {
  std::set<std::string> flags;
  std::istringstream help(run_plateau({"check", "--help"}).out);
  for (std::string line; std::getline(help, line);) {
    std::string word;
    std::istringstream(line) >> word;
    if (word.starts_with("--")) flags.insert(word.substr(2));
  }
  for (const char* not_of_a_job :
       {"help", "version", "json", "list-tests", "junit", "sarif", "outdir", "verbose"})
    flags.erase(not_of_a_job);
  const nlohmann::json schema = published_schema();
  for (const char* definition : {"options", "matrix"}) {
    std::set<std::string> keys;
    for (const auto& key : schema["$defs"][definition]["properties"].items())
      keys.insert(key.key());
    EXPECT_EQ(keys, flags) << definition;
  }
}

TEST_F(Sweep, TheExamplesHaveTheVerdictsThatTheirConfigurationExpects) {
  const Finished run =
      run_plateau({"sweep", PLATEAU_SOURCE_DIR "/configs/examples.json", "--out", "out"}, launch());
  EXPECT_EQ(run.exit_code, 0) << run.out << run.err;
  EXPECT_THAT(column("verdict"), testing::IsSupersetOf({"safe", "unsafe", "bounded"}));
}

TEST(ShippedSweeps, TheScalingConfigurationIsValid) {
  EXPECT_THAT(
      labels_in(run_plateau({"sweep", PLATEAU_SOURCE_DIR "/configs/scaling.json", "--dry-run"})),
      testing::Contains(HasSubstr("--threads 2")));
}

TEST(ShippedSweeps, ThePapersConfigurationPlansEveryProgram) {
  const char* shared = std::getenv("PLATEAU_SHARED");
  const std::string programs =
      std::string(shared ? shared : PLATEAU_SOURCE_DIR "/../shared") + "/corpus/paper";
  if (!std::filesystem::exists(programs)) GTEST_SKIP() << "the authors' programs are absent";
  const std::string config = PLATEAU_SOURCE_DIR "/configs/paper.json";
  const Finished run =
      run_plateau({"sweep", config, "--dry-run", "--set", "PAPER_PROGRAMS=" + programs});
  EXPECT_EQ(labels_in(run).size(), 14U + 2 + 14);
}

}  // namespace
}  // namespace plateau::tests
