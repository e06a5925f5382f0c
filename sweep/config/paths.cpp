#include "sweep/config/paths.h"

#include <absl/strings/str_split.h>
#include <fnmatch.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <set>
#include <span>

namespace plateau::sweep {
namespace {

namespace fs = std::filesystem;

void collect_matches(const fs::path& base, const fs::path& so_far,
                     std::span<const std::string> parts, std::set<fs::path>& matches) {
  std::error_code ignored;
  if (!fs::exists(base / so_far, ignored)) return;
  if (parts.empty()) {
    matches.insert(so_far.empty() ? "." : so_far);
    return;
  }
  const std::string& part = parts.front();
  // A file that is really named so wins over the pattern.
  if (fs::exists(base / so_far / part, ignored)) {
    return collect_matches(base, so_far / part, parts.subspan(1), matches);
  }
  if (part == "**") collect_matches(base, so_far, parts.subspan(1), matches);
  for (const fs::directory_entry& entry : fs::directory_iterator(base / so_far, ignored)) {
    const fs::path name = entry.path().filename();
    if (fnmatch(part.c_str(), name.c_str(), FNM_PERIOD) != 0) continue;
    if (part != "**") {
      collect_matches(base, so_far / name, parts.subspan(1), matches);
    } else if (entry.is_directory(ignored) && !entry.is_symlink(ignored)) {
      collect_matches(base, so_far / name, parts, matches);
    }
  }
}

std::string value_of_variable(const std::string& name, const JsonValue& pattern,
                              const PathContext& context) {
  const auto given = context.variables.find(name);
  const char* value =
      given == context.variables.end() ? std::getenv(name.c_str()) : given->second.c_str();
  if (value != nullptr && *value != '\0') return value;
  throw Mistake{pattern.offset, name + " is not set; name its folder with --set " + name +
                                    "=FOLDER, or in the environment"};
}

}  // namespace

std::vector<PathMatch> expand_path(const JsonValue& pattern, const PathContext& context) {
  std::string rest = pattern.text;
  std::replace(rest.begin(), rest.end(), '\\', '/');
  fs::path base = fs::absolute(context.configuration_path).parent_path();
  const std::size_t brace = rest.find('}');
  const bool absolute = rest.starts_with('/');
  if (rest.starts_with("${") && brace != std::string::npos) {
    base = fs::absolute(value_of_variable(rest.substr(2, brace - 2), pattern, context));
    rest.erase(0, brace + 1);
  }
  std::vector<std::string> parts = absl::StrSplit(rest, '/', absl::SkipEmpty());
  const auto both_deep = [](const auto& a, const auto& b) { return a == "**" && b == "**"; };
  parts.erase(std::unique(parts.begin(), parts.end(), both_deep), parts.end());

  std::set<fs::path> found;
  collect_matches(base, absolute ? "/" : "", parts, found);
  std::vector<PathMatch> matches;
  for (const fs::path& match : found) {
    std::error_code ignored;
    if (rest.ends_with('/') && !fs::is_directory(base / match, ignored)) continue;
    // Not the last part: a link to a file is read from where the link stands, as `check` would.
    const fs::path full = base / match;
    std::string name = match.lexically_normal();
    while (name.starts_with("../")) name.erase(0, 3);
    matches.push_back({fs::weakly_canonical(full.parent_path()) / full.filename(), name});
  }
  if (!matches.empty()) return matches;
  throw Mistake{pattern.offset, "no file or folder matches '" + pattern.text + "'" +
                                    (absolute ? "" : " (looked in " + base.string() + ")")};
}

}  // namespace plateau::sweep
