#include "frontend/project/files.h"

#include <cerrno>
#include <fstream>
#include <set>
#include <system_error>

#include "frontend/source/limits.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

namespace fs = std::filesystem;

bool is_tool_output(const fs::path& folder) {
  const std::string name = lower_cased(folder.filename().string());
  return name == "pgenerated" || name == "pcheckeroutput" || name == "poutput";
}

fs::path entry_in_any_case(const fs::path& folder, const fs::path& name) {
  std::error_code error;
  if (!fs::exists(folder / name, error) && fs::is_directory(folder, error)) {
    for (const fs::path& entry : folder_entries(folder)) {
      if (lower_cased(entry.filename().string()) == lower_cased(name.string())) return entry;
    }
  }
  return folder / name;
}

}  // namespace

bool has_extension(const fs::path& path, std::string_view extension) {
  return lower_cased(path.extension().string()) == extension;
}

std::string read_bytes(const fs::path& path) {
  const auto unreadable = [&](const std::error_code& cause) {
    return FileError{path, "cannot read this file: " + lower_cased(cause.message())};
  };
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error) throw unreadable(error);
  if (!fs::is_regular_file(status)) throw FileError{path, "this is not a regular file"};
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) throw unreadable(error);
  if (size > kMaxFileBytes) {
    throw FileError{path,
                    phrase("this file is larger than the limit of {} MB", kMaxFileBytes >> 20U)};
  }
  std::string bytes(size, '\0');
  std::ifstream stream(path, std::ios::binary);
  if (!stream || !stream.read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw unreadable({errno, std::generic_category()});
  }
  return bytes;
}

std::vector<fs::path> folder_entries(const fs::path& folder) {
  std::set<fs::path> entries;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (!entry->path().filename().string().starts_with('.')) entries.insert(entry->path());
  }
  if (error) throw FileError{folder, "cannot read this folder: " + lower_cased(error.message())};
  return {entries.begin(), entries.end()};
}

std::vector<fs::path> files_below(const fs::path& folder) {
  std::set<fs::path> files;
  std::set<fs::path> visited;  // Links can make cycles.
  std::vector<fs::path> pending{folder};
  std::size_t seen = 0;
  for (std::size_t next = 0; next < pending.size(); ++next) {
    if (!visited.insert(identity_of(pending[next])).second) continue;
    for (const fs::path& entry : folder_entries(pending[next])) {
      if (++seen > kMaxFolderEntries) {
        throw FileError{folder, phrase("this folder holds more than {} entries; name the project's "
                                       "own folder",
                                       kMaxFolderEntries)};
      }
      std::error_code error;
      if (fs::is_directory(entry, error)) {
        if (!is_tool_output(entry)) pending.push_back(entry);
      } else if (has_extension(entry, ".p") || has_extension(entry, ".pproj")) {
        files.insert(entry);
      }
    }
  }
  return {files.begin(), files.end()};
}

fs::path resolve_path(const fs::path& folder, const std::string& relative) {
  fs::path path = folder.empty() ? "." : folder;
  for (const fs::path& name : fs::path(relative)) path = entry_in_any_case(path, name);
  return path;
}

fs::path identity_of(const fs::path& path) {
  std::error_code error;
  const fs::path canonical = fs::canonical(path, error);
  return error ? path.lexically_normal() : canonical;
}

std::string shown_path(const fs::path& path) {
  const fs::path normal = path.lexically_normal();
  // Through a link, `a/..` is not the folder that holds `a`.
  const bool goes_up = path.native().find("..") != std::string::npos;
  return (!goes_up || identity_of(normal) == identity_of(path) ? normal : path).string();
}

}  // namespace plateau::frontend
