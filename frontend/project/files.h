// The file system, as a P project sees it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace plateau::frontend {

// Thrown with a path and what is wrong with it.
struct FileError {
  std::filesystem::path path;
  std::string message;
};

// In either case; `extension` is in lower case.
bool has_extension(const std::filesystem::path& path, std::string_view extension);

std::string read_bytes(const std::filesystem::path& path);

// Sorted, without hidden entries.
std::vector<std::filesystem::path> folder_entries(const std::filesystem::path& folder);

// The .p and .pproj files at any depth, outside the folders that P's tools write.
std::vector<std::filesystem::path> files_below(const std::filesystem::path& folder);

// `relative` from `folder`. A name that exists only in another case is taken in that case, as on
// the systems where many projects are written.
std::filesystem::path resolve_path(const std::filesystem::path& folder,
                                   const std::string& relative);

// The same for all the paths that lead to one file.
std::filesystem::path identity_of(const std::filesystem::path& path);

// The path without needless `.` and `..`.
std::string shown_path(const std::filesystem::path& path);

}  // namespace plateau::frontend
