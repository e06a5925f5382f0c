#include "tests/sweep/fixture.h"

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

namespace plateau::tests {

Sweep::Sweep() {
  const std::string flood = R"(
    event Tick;
    machine Main {
      var sink: machine;
      start state Run { entry { sink = new Sink(); while (true) { send sink, Tick; } } }
    })";
  folder_.write("safe.p", flood + "machine Sink { start state Run { ignore Tick; } }");
  folder_.write("buggy.p", flood + "machine Sink { start state Run { } }");
  folder_.write("endless.p", flood + R"(
    machine Sink {
      var n: int;
      start state Run { on Tick do { n = n + 1; assert n / 2 < n; } }
    })");
}

void Sweep::configure(const std::string& members) const {
  folder_.write("sweep.json", "{\"format\": 1,\n" + members + "}");
}

std::vector<std::string> Sweep::command(const std::vector<std::string>& more) const {
  std::vector<std::string> words = plateau_command({"sweep", "sweep.json", "--out", "out"});
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

Finished Sweep::sweep(const std::vector<std::string>& more) const {
  return Process(command(more), launch()).wait();
}

std::vector<SweepRow> Sweep::rows(const std::string& out) const {
  std::vector<SweepRow> rows;
  std::istringstream lines(folder_.read(out + "/results.jsonl"));
  for (std::string line; std::getline(lines, line);) {
    const nlohmann::json object = nlohmann::json::parse(line);
    SweepRow& row = rows.emplace_back();
    for (const auto& [name, value] : object.items()) {
      row[name] = value.is_string() ? value.get<std::string>() : value.dump();
    }
  }
  return rows;
}

std::vector<std::string> Sweep::column(const std::string& name) const {
  std::vector<std::string> values;
  for (const SweepRow& row : rows()) values.push_back(row.at(name));
  return values;
}

std::map<std::string, std::string> Sweep::records(const std::string& out) const {
  std::map<std::string, std::string> texts;
  std::error_code absent;
  const std::filesystem::path jobs = out + "/jobs";
  for (const auto& entry : std::filesystem::directory_iterator(folder_.path(jobs), absent)) {
    const std::filesystem::path name = entry.path().filename();
    if (name.extension() == ".json") texts[name] = folder_.read(jobs / name);
  }
  return texts;
}

std::vector<int> Sweep::jobs_of(const Process& sweep) {
  std::vector<int> jobs;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    std::ifstream status(entry.path() / "stat");
    int id = 0;
    int parent = 0;
    std::string name;
    char state = 0;
    if (!(status >> id >> name >> state >> parent) || parent != sweep.id()) continue;
    std::ifstream words(entry.path() / "cmdline");
    std::string word;
    std::getline(words, word, '\0');
    if (std::getline(words, word, '\0') && word == "check") jobs.push_back(id);
  }
  return jobs;
}

int Sweep::await_job(const Process& sweep) {
  std::vector<int> jobs;
  eventually([&] { return !(jobs = jobs_of(sweep)).empty() || !sweep.running(); });
  if (jobs.empty()) throw std::runtime_error("no job started: " + sweep.err_so_far());
  return jobs.front();
}

}  // namespace plateau::tests
