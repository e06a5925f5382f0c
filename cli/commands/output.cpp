#include "cli/commands/output.h"

#include <absl/strings/match.h>

#include <cstdio>

#include "cli/commands/request.h"
#include "support/system/files.h"

namespace plateau::cli {

void print(std::string_view text) {
  print([text](const TextSink& out) { out(text); });
}

void print(const TextSource& text) {
  text([](std::string_view piece) { std::fwrite(piece.data(), 1, piece.size(), stdout); });
  std::fflush(stdout);
}

void print_diagnostics(const std::vector<frontend::Diagnostic>& diagnostics) {
  for (const frontend::Diagnostic& diagnostic : diagnostics) {
    std::fputs(render(diagnostic).c_str(), stderr);
  }
}

void require_output_name(const std::string& option, const std::string& path) {
  if (absl::EndsWithIgnoreCase(path, ".p") || absl::EndsWithIgnoreCase(path, ".pproj")) {
    throw Refusal(option + " takes a place to write to, and '" + path +
                  "' is named like a part of the program");
  }
  if (path.starts_with("--")) throw Refusal(option + " needs a name before " + path);
}

void require_output_file(const std::string& option, const std::optional<std::string>& path) {
  if (!path) return;
  require_output_name(option, *path);
  if (is_standard_output(*path)) {
    throw Refusal(option + " needs a file of its own: the results go to '" + *path + "'");
  }
  require_writable(*path);
}

bool try_to_write(const std::function<void()>& write) {
  try {
    write();
    return true;
  } catch (const FileError& error) {
    print_diagnostics({{.message = error.what()}});
    return false;
  }
}

}  // namespace plateau::cli
