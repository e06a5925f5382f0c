#include "sweep/results/earlier.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <nlohmann/json.hpp>

#include "support/system/files.h"
#include "support/version.h"
#include "sweep/messages/say.h"
#include "sweep/results/writer.h"

namespace plateau::sweep {
namespace {

using Contents = std::map<std::string, std::string>;  // By file name.

// Of a row or a record. It will name a folder, so nothing else passes for a version.
std::optional<std::string> version_in(const std::string& text) {
  const nlohmann::json object = nlohmann::json::parse(text, nullptr, false);
  const auto field = object.find("version");
  if (field == object.end() || !field->is_string()) return std::nullopt;
  std::string name = *field;
  const auto plain = [](char c) { return absl::ascii_isalnum(c) || c == '.' || c == '-'; };
  if (name.empty() || name[0] == '.' || !std::all_of(name.begin(), name.end(), plain)) return {};
  return name;
}

std::string whole_file(const std::string& path) {
  return read_file(path, std::numeric_limits<std::size_t>::max());
}

std::optional<std::string> version_of_results(const Store& store) {
  std::ifstream rows(store.path(kRowsFile));
  for (std::string row; std::getline(rows, row);) {
    if (auto found = version_in(row)) return found;
  }
  // The rows are gone, but the table or the report may not be.
  for (const std::string& name : store.list("jobs")) {
    if (!name.ends_with(".json")) continue;
    auto found = version_in(whole_file(store.path("jobs/" + name)));
    if (found && *found != version() && !std::filesystem::exists(store.path("earlier/" + *found)))
      return found;
  }
  return std::nullopt;
}

Contents results_in(const std::string& folder) {
  Contents contents;
  for (const char* name : kResultFiles) {
    const std::string path = folder + "/" + name;
    if (std::filesystem::is_regular_file(path)) contents[name] = whole_file(path);
  }
  return contents;
}

}  // namespace

void keep_earlier_results(const Store& store) {
  const std::optional<std::string> writer = version_of_results(store);
  if (!writer || *writer == version()) return;
  const Contents results = results_in(store.path("."));
  if (results.empty()) return;
  // That version may have swept here again since; or an earlier copy was cut short.
  const auto can_take_them = [&](const std::string& candidate) {
    const Contents kept = results_in(store.path(candidate));
    return std::includes(results.begin(), results.end(), kept.begin(), kept.end());
  };
  std::string folder = "earlier/" + *writer;
  for (int copy = 2; !can_take_them(folder); ++copy) {
    folder = absl::StrCat("earlier/", *writer, "-", copy);
  }
  const std::string path = store.make_folder(folder);
  for (const auto& [name, content] : results) {
    const std::string copy = absl::StrCat(path, "/", name);
    write_file_atomically(copy, content);
    std::error_code ignored;  // Not every file system has permissions.
    std::filesystem::permissions(copy, std::filesystem::status(store.path(name)).permissions(),
                                 ignored);
  }
  say("the results of Plateau " + *writer + " are kept in " + path +
      "; its verdicts are not reused");
}

}  // namespace plateau::sweep
