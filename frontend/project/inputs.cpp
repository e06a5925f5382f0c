#include "frontend/project/inputs.h"

#include <algorithm>
#include <set>
#include <system_error>
#include <utility>

#include "frontend/project/files.h"
#include "frontend/project/project_file.h"
#include "frontend/source/limits.h"
#include "support/text/encoding.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

namespace fs = std::filesystem;

bool path_exists(const fs::path& path) {
  std::error_code error;
  return fs::status(path, error).type() != fs::file_type::not_found;
}

bool is_folder(const fs::path& path) {
  std::error_code error;
  return fs::is_directory(path, error);
}

std::vector<fs::path> with_extension(std::vector<fs::path> paths, std::string_view extension) {
  std::erase_if(paths, [&](const fs::path& path) {
    return !has_extension(path, extension) || is_folder(path);
  });
  return paths;
}

std::string nearby_name(const fs::path& missing) {
  const fs::path path = missing.has_filename() ? missing : missing.parent_path();
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  if (!is_folder(folder)) return {};
  std::vector<std::string> names;
  for (const fs::path& entry : folder_entries(folder)) names.push_back(entry.filename().string());
  return did_you_mean(path.filename().string(), {names.begin(), names.end()});
}

class Gatherer {
 public:
  Inputs run(const std::vector<std::string>& paths, const std::vector<std::string>& stubs) {
    // First, so that a search of their folder passes over them.
    for (const std::string& path : stubs) attempt([&] { add_stub(path); });
    const auto stub_count = static_cast<std::ptrdiff_t>(inputs_.files.size());
    for (const std::string& path : paths) attempt([&] { add_argument(path); });
    // Projects that were asked for come first, so their files are never taken for dependencies.
    while (!included_.empty()) {
      const std::vector<Inclusion> inclusions = std::exchange(included_, {});
      for (const Inclusion& one : inclusions) attempt([&] { add_project(one.project, one.root); });
    }
    if (std::ssize(inputs_.files) == stub_count && inputs_.errors.empty()) {
      report({.file = paths.size() == 1 ? paths[0] : "", .message = "found no .p files here"});
    }
    for (SourceFile& file : inputs_.files) {
      file.is_dependency = file.is_dependency && is_under_included_project(file.path);
    }
    std::rotate(inputs_.files.begin(), inputs_.files.begin() + stub_count, inputs_.files.end());
    return std::move(inputs_);
  }

 private:
  struct Inclusion {
    fs::path project;
    fs::path root;  // The project that was asked for.
  };

  template <typename Step>
  void attempt(Step step) {
    try {
      step();
    } catch (const FileError& error) {
      report({.file = shown_path(error.path), .message = error.message});
    }
  }

  void report(Diagnostic diagnostic) {
    auto& list = diagnostic.severity == Severity::Error ? inputs_.errors : inputs_.warnings;
    if (list.size() < kMaxErrors) list.push_back(std::move(diagnostic));
  }

  static fs::path folder_of(const fs::path& file) {
    return identity_of(file.has_parent_path() ? file.parent_path() : ".");
  }

  bool is_under_included_project(const fs::path& file) const {
    fs::path folder = folder_of(file);
    while (!included_folders_.contains(folder) && folder.has_relative_path()) {
      folder = folder.parent_path();
    }
    return included_folders_.contains(folder);
  }

  void add_stub(const fs::path& path) {
    if (!path_exists(path)) throw FileError{path, "no such file of stubs" + nearby_name(path)};
    if (is_folder(path) || !has_extension(path, ".p"))
      throw FileError{path, "stubs are given in a .p file"};
    add_file(path, false);
    inputs_.files.back().is_stub = true;
  }

  void add_argument(const fs::path& path) {
    if (path.empty()) throw FileError{path, "a path is empty"};
    if (!path_exists(path)) throw FileError{path, "no such file or folder" + nearby_name(path)};
    if (is_folder(path)) return add_folder(path);
    if (has_extension(path, ".pproj")) return add_project(path);
    if (!has_extension(path, ".p")) {
      throw FileError{path, "expected a .p file, a .pproj file or a folder"};
    }
    add_file(path, false);
  }

  void add_folder(const fs::path& folder) {
    const auto projects = with_extension(folder_entries(folder), ".pproj");
    if (!projects.empty()) return add_project(only_project(folder, projects));
    const auto below = files_below(folder);
    const auto files = with_extension(below, ".p");
    if (const auto nested = with_extension(below, ".pproj"); !nested.empty()) {
      const std::string home = (only_project(folder, nested).parent_path() / "").string();
      const auto at_home = [&](const fs::path& file) { return file.string().starts_with(home); };
      if (std::all_of(files.begin(), files.end(), at_home)) return add_project(nested[0]);
    }
    if (files.empty()) throw FileError{folder, "this folder holds no .p or .pproj file"};
    for (const fs::path& file : files) add_file(file, false);
  }

  static const fs::path& only_project(const fs::path& folder, const std::vector<fs::path>& all) {
    if (all.size() == 1) return all[0];
    std::vector<std::string> names(all.size());
    std::transform(all.begin(), all.end(), names.begin(), shown_path);
    throw FileError{folder, "this folder holds several projects; name one of them: " +
                                list_of({names.begin(), names.end()})};
  }

  void add_project(const fs::path& path) { add_project(path, path); }

  void add_project(const fs::path& path, const fs::path& root) {
    if (!seen_.insert(identity_of(path)).second) return;
    const bool is_dependency = path != root;
    if (is_dependency) included_folders_.insert(folder_of(path));
    const Sources source{{{shown_path(path), decode_text(read_bytes(path))}}};
    const ProjectFile project = parse_project_file(source);
    if (project.error) return report(*project.error);
    const auto locate = [&](const ProjectEntry& entry, bool required) {
      fs::path found = resolve_path(path.parent_path(), entry.path);
      if (path_exists(found)) return found;
      report(source.diagnose(entry.position,
                             phrase("cannot find '{}'{}", entry.path, nearby_name(found)),
                             required ? Severity::Error : Severity::Warning));
      return fs::path();
    };
    for (const ProjectEntry& entry : project.inputs) {
      // Version control drops empty folders, so a missing one is no error.
      const fs::path input = locate(entry, has_extension(entry.path, ".p"));
      if (!input.empty()) add_listed(input, is_dependency);
    }
    for (const ProjectEntry& entry : project.includes) {
      // P's compiler resolves every inclusion, however deep, from the folder it is run in.
      fs::path found = resolve_path(root.parent_path(), entry.path);
      if (!path_exists(found)) found = locate(entry, true);
      if (!found.empty()) included_.push_back({found, root});
    }
  }

  // A project may also list foreign code, which is no P text.
  void add_listed(const fs::path& path, bool is_dependency) {
    if (!is_folder(path)) {
      if (has_extension(path, ".p")) add_file(path, is_dependency);
    } else if (seen_.insert(identity_of(path)).second) {
      for (const fs::path& file : with_extension(files_below(path), ".p")) {
        add_file(file, is_dependency);
      }
    }
  }

  void add_file(const fs::path& path, bool is_dependency) {
    if (!seen_.insert(identity_of(path)).second) return;
    std::string bytes = read_bytes(path);
    total_bytes_ += bytes.size();
    if (inputs_.files.size() == kMaxFiles || total_bytes_ > kMaxProgramBytes) {
      throw FileError{path,
                      phrase("with this file the program passes the limit of {} files or {} MB",
                             kMaxFiles, kMaxProgramBytes >> 20U)};
    }
    inputs_.files.push_back({shown_path(path), std::move(bytes), is_dependency});
  }

  Inputs inputs_;
  std::set<fs::path> seen_;
  std::vector<Inclusion> included_;
  std::set<fs::path> included_folders_;
  std::size_t total_bytes_ = 0;
};

}  // namespace

Inputs gather_inputs(const std::vector<std::string>& paths, const std::vector<std::string>& stubs) {
  return Gatherer().run(paths, stubs);
}

}  // namespace plateau::frontend
