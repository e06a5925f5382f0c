// What was written against release 1.0.0, or stored by it, still works. In 1.0.0/, that release
// wrote results/ and the outputs in commands.json; only the host and the folder are renamed.
#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <sstream>

#include "tests/harness/command_fixture.h"

namespace plateau::tests {
namespace {

namespace fs = std::filesystem;
using testing::IsSupersetOf;

// Such as ".results[].bound: number". A null stands for any type, and so is left out.
void collect_fields(const json& value, const std::string& path, std::set<std::string>& fields) {
  fields.insert(path);
  if (!value.is_null()) fields.insert(path + ": " + value.type_name());
  if (!value.is_structured()) return;
  for (const auto& item : value.items()) {
    collect_fields(item.value(), path + (value.is_array() ? "[]" : "." + item.key()), fields);
  }
}

std::set<std::string> missing_fields(const json& then, const json& now) {
  std::set<std::string> missing;
  std::set<std::string> present;
  collect_fields(then, "", missing);
  collect_fields(now, "", present);
  std::erase_if(missing, [&](const std::string& field) { return present.contains(field); });
  return missing;
}

class ReleaseOneZero : public CommandTest {
 protected:
  ReleaseOneZero() {
    fs::copy(PLATEAU_SOURCE_DIR "/tests/compatibility/1.0.0", folder.path(),
             fs::copy_options::recursive);
  }

  Finished sweep() const {
    return run({"sweep", "sweep.json", "--out", "results", "--cores", "1"});
  }

  std::vector<json> rows() const {
    std::vector<json> parsed;
    std::istringstream lines(folder.read("results/results.jsonl"));
    for (std::string line; std::getline(lines, line);) parsed.push_back(json::parse(line));
    return parsed;
  }

  // Those directly in a folder, by name.
  std::map<std::string, std::string> files_in(const fs::path& name) const {
    std::map<std::string, std::string> files;
    for (const auto& entry : fs::directory_iterator(folder.path(name))) {
      const fs::path file = entry.path().filename();
      if (entry.is_regular_file() && file != "lock") files[file] = folder.read(name / file);
    }
    return files;
  }
};

TEST_F(ReleaseOneZero, ItsCommandsGiveTheSameExitCodesVerdictsAndFields) {
  for (const json& command : json::parse(folder.read("commands.json"))) {
    SCOPED_TRACE(command["arguments"].dump());
    const Finished finished = run(command["arguments"].get<Arguments>());
    EXPECT_EQ(finished.exit_code, command["exit_code"]);
    const json& then = command["output"];
    json now = json::parse(finished.out);
    EXPECT_THAT(missing_fields(then, now), testing::IsEmpty());
    EXPECT_EQ(now["format"], 1);
    EXPECT_EQ(now.value("tests", json()), then.value("tests", json()));
    ASSERT_EQ(now["results"].size(), then["results"].size());
    for (std::size_t i = 0; i < then["results"].size(); ++i) {
      for (const char* field : {"test", "verdict"}) {
        EXPECT_EQ(now["results"][i][field], then["results"][i][field]);
      }
    }
  }
  EXPECT_TRUE(folder.has("bug.html") && folder.has("again.html"));
}

TEST_F(ReleaseOneZero, TheFlagsOfItsSweepsStillWork) {
  EXPECT_EQ(json::parse(run({"sweep", "--schema"}).out)["properties"]["format"]["enum"][0], 1);
  const Finished listed = run({"sweep", "sweep.json", "--dry-run", "--set", "A=b", "--retry-failed",
                               "--slurm", "--", "--account=lab"});
  EXPECT_EQ(listed.exit_code, 0);
  EXPECT_THAT(listed.err, HasSubstr("5 jobs"));
}

TEST_F(ReleaseOneZero, ItsSweepRunsAnewToTheSameRowsAndColumns) {
  const std::vector<json> then = rows();
  const std::string table = folder.read("results/results.csv");
  const Finished finished = sweep();
  EXPECT_EQ(finished.exit_code, 0);
  EXPECT_THAT(finished.err, HasSubstr("0 finished earlier, 5 to run"));
  std::vector<json> now = rows();
  ASSERT_EQ(now.size(), then.size());
  for (std::size_t i = 0; i < then.size(); ++i) {
    EXPECT_THAT(missing_fields(then[i], now[i]), testing::IsEmpty());
    EXPECT_NE(now[i]["version"], "1.0.0");
    for (const char* column : {"format", "experiment", "program", "test", "repetition", "status",
                               "verdict", "expected", "as_expected"}) {
      EXPECT_EQ(now[i][column], then[i][column]);
    }
  }
  EXPECT_THAT(folder.read("results/results.csv"),
              testing::StartsWith(table.substr(0, table.find('\r'))));
}

TEST_F(ReleaseOneZero, ItsTablesReportAndRecordsAreKeptWhole) {
  const auto results = files_in("results");
  const auto records = files_in("results/jobs");
  ASSERT_EQ(results.size(), 3U);
  EXPECT_THAT(sweep().err, HasSubstr("results/earlier/1.0.0"));
  EXPECT_THAT(sweep().err, Not(HasSubstr("results/earlier")));
  EXPECT_EQ(files_in("results/earlier/1.0.0"), results);
  EXPECT_THAT(files_in("results/jobs"), IsSupersetOf(records));
}

TEST_F(ReleaseOneZero, ItsReportIsKeptThoughTheRowsAreGone) {
  fs::remove(folder.path("results/results.jsonl"));
  const auto results = files_in("results");
  sweep();
  EXPECT_EQ(files_in("results/earlier/1.0.0"), results);
}

TEST_F(ReleaseOneZero, ACopyThatWasCutShortIsFinishedAndNoOtherIsReplaced) {
  auto results = files_in("results");
  folder.write("results/earlier/1.0.0/report.html", "of another configuration");
  folder.write("results/earlier/1.0.0-2/report.html", results["report.html"]);
  sweep();
  EXPECT_EQ(folder.read("results/earlier/1.0.0/report.html"), "of another configuration");
  EXPECT_EQ(files_in("results/earlier/1.0.0-2"), results);
}

TEST_F(ReleaseOneZero, ItsResultsStayInPlaceIfTheyCannotBeCopied) {
  const auto results = files_in("results");
  folder.write("results/earlier", "");
  EXPECT_EQ(sweep().exit_code, 2);
  EXPECT_THAT(files_in("results"), IsSupersetOf(results));
}

}  // namespace
}  // namespace plateau::tests
