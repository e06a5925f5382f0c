#include "report/files/result_files.h"

#include <absl/strings/str_cat.h>

#include <filesystem>
#include <functional>

#include "report/html/html_report.h"
#include "report/json/json_report.h"
#include "report/junit/junit_report.h"
#include "report/peasy/peasy_trace.h"
#include "report/sarif/sarif_report.h"
#include "report/trace/trace_file.h"
#include "support/system/files.h"
#include "support/text/escape.h"

namespace plateau::report {
namespace {

constexpr const char* kPageInFolder = "/report.html";

std::filesystem::path working_folder() {
  std::error_code unknown;
  const std::filesystem::path here = std::filesystem::current_path(unknown);
  return unknown ? "/" : here;
}

// "Bank" for Bank.pproj, for bank/Bank.p and for the folder Bank.
std::string program_name(const std::vector<std::string>& paths) {
  std::filesystem::path path = working_folder() / (paths.empty() ? "." : paths.front());
  path = path.lexically_normal();
  if (!path.has_filename()) path = path.parent_path();
  const bool is_source = path.extension() == ".p" || path.extension() == ".pproj";
  const std::string name = is_source ? path.stem() : path.filename();
  return name.empty() ? "plateau" : name;
}

// A test with many parameters has a name too long for a file. Its position tells it apart.
std::string file_stem(const std::string& test, std::size_t position) {
  constexpr std::size_t kLongest = 200;
  const std::string stem = percent_encoded(test, "");
  return stem.size() <= kLongest ? stem : absl::StrCat(stem.substr(0, kLongest), "~", position + 1);
}

bool has_no_bug_left(const checker::TestResult& result) {
  const abstraction::Liveness liveness = result.search.liveness;
  return result.verdict == checker::Verdict::Safe &&
         (liveness == abstraction::Liveness::None || liveness == abstraction::Liveness::Proved);
}

class ResultWriter {
 public:
  ResultWriter(const std::vector<std::string>& paths,
               const std::vector<checker::TestResult>& results)
      : paths_(paths), results_(results) {}

  std::vector<std::string> write(const ResultFiles& files) && {
    std::vector<const checker::Trace*> traces;
    for (const checker::TestResult& result : results_) {
      if (result.trace) traces.push_back(&*result.trace);
      if (result.suspect) traces.push_back(&*result.suspect);
    }
    if (files.trace && !traces.empty()) {
      attempt([&] { write_trace_file(*files.trace, paths_, traces); });
    }
    if (files.html) save_page(*files.html);
    if (files.junit) {
      save(*files.junit,
           [&](const TextSink& out) { out(results_junit(program_name(paths_), results_)); });
    }
    if (files.sarif) {
      save(*files.sarif,
           [&](const TextSink& out) { out(results_sarif(results_, working_folder())); });
    }
    if (files.folder) fill_folder(*files.folder);
    return std::move(failures_);
  }

 private:
  void fill_folder(const std::string& folder) {
    save_page(folder + kPageInFolder);
    save(folder + "/results.json", [&](const TextSink& out) { write_results_json(out, results_); });
    for (std::size_t i = 0; i < results_.size(); ++i) {
      const checker::TestResult& result = results_[i];
      const std::string stem = folder + "/" + file_stem(result.test, i);
      const std::string own = stem + ".replay.json";
      const std::string for_peasy = stem + ".trace.json";
      if (const auto& run = result.trace ? result.trace : result.suspect) {
        attempt([&] { write_trace_file(own, paths_, {&*run}); });
        save(for_peasy, [&](const TextSink& out) { write_peasy_trace(out, *run); });
      } else if (has_no_bug_left(result)) {
        remove_outdated(own);
        remove_outdated(for_peasy);
      }
    }
  }

  void remove_outdated(const std::string& path) {
    std::error_code error;
    std::filesystem::remove(path, error);
    if (error) failures_.push_back("cannot remove '" + path + "': " + error.message());
  }

  void save_page(const std::string& path) {
    save(path, [&](const TextSink& out) { write_results_page(out, results_); });
  }

  void save(const std::string& path, const TextSource& content) {
    attempt([&] { write_file_atomically(path, content); });
  }

  void attempt(const std::function<void()>& action) {
    try {
      action();
    } catch (const FileError& error) {
      failures_.emplace_back(error.what());
    }
  }

  const std::vector<std::string>& paths_;
  const std::vector<checker::TestResult>& results_;
  std::vector<std::string> failures_;
};

}  // namespace

void prepare_result_folder(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw FileError("cannot make the folder '" + folder + "': " + error.message());
  require_writable(folder + kPageInFolder);
}

std::vector<std::string> write_result_files(const ResultFiles& files,
                                            const std::vector<std::string>& program_paths,
                                            const std::vector<checker::TestResult>& results) {
  return ResultWriter(program_paths, results).write(files);
}

}  // namespace plateau::report
