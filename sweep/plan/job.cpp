#include "sweep/plan/job.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "frontend/project/inputs.h"
#include "support/text/encoding.h"
#include "support/text/escape.h"
#include "support/version.h"

namespace plateau::sweep {
namespace {

std::string digest_of(const std::vector<std::string>& parts) {
  std::string bytes;
  for (const std::string& part : parts) absl::StrAppend(&bytes, part.size(), ":", part);
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return absl::StrFormat("%016x%016x", hash.high64, hash.low64);
}

std::string file_name_of(const std::string& path) {
  return path.substr(path.rfind('/') + 1);
}

std::optional<double> numeric_option(const JobOptions& options, const std::string& name) {
  const auto option = options.find(name);
  double number = 0;
  if (option == options.end() || !absl::SimpleAtod(option->second.at(0), &number)) return {};
  return number;
}

}  // namespace

unsigned Job::threads() const {
  return static_cast<unsigned>(numeric_option(options, "threads").value_or(1));
}

std::optional<double> Job::timeout_seconds() const {
  return numeric_option(options, "timeout");
}
std::optional<double> Job::memory_gigabytes() const {
  return numeric_option(options, "memory");
}

std::optional<double> Job::deadline_seconds() const {
  const std::optional<double> timeout = timeout_seconds();
  return timeout ? std::optional(*timeout * 1.1 + 5) : std::nullopt;
}

std::string fingerprint_of(const Job& job) {
  const auto stubs = job.options.find("stubs");
  const frontend::Inputs inputs = frontend::gather_inputs(
      job.paths, stubs == job.options.end() ? std::vector<std::string>() : stubs->second);
  std::vector<std::string> parts;
  for (const frontend::SourceFile& file : inputs.files) {
    parts.insert(parts.end(), {file_name_of(file.path), decode_text(file.text)});
    if (file.is_stub) parts.emplace_back("--stubs");
  }
  for (const frontend::Diagnostic& error : inputs.errors) parts.push_back(error.message);
  // A result repeats the warnings, whose text may name the folder.
  parts.push_back(std::to_string(inputs.warnings.size()));
  return digest_of(parts);
}

std::string job_id(const Job& job, std::size_t repetition) {
  JobOptions named = job.options;
  named.erase("stubs");  // The fingerprint has their text, wherever they lie.
  std::vector<std::string> parts = option_words(named);
  parts.insert(parts.end(), {std::string(version()), job.fingerprint, std::to_string(repetition)});
  if (job.exclusive) parts.emplace_back("exclusive");
  return digest_of(parts);
}

Job bounded_twin(const Job& job, std::uint64_t bound) {
  Job twin = job;
  twin.id = digest_of({job.id, std::to_string(bound)});
  twin.label += absl::StrCat(", bounded-only to k = ", bound);
  twin.wants_twin = false;
  for (const char* of_proofs_and_bugs :
       {"prover", "prefix", "invariant", "no-infer", "max-bound", "no-hunt", "only-random", "seed",
        "schedules", "max-steps", "require-liveness", "trace", "html"}) {
    twin.options.erase(of_proofs_and_bugs);
  }
  twin.options["bound"] = {std::to_string(bound)};
  return twin;
}

std::vector<std::string> option_words(const JobOptions& options) {
  std::vector<std::string> words;
  for (const auto& [name, values] : options) {
    if (values.empty()) words.push_back("--" + name);
    for (const std::string& value : values) words.insert(words.end(), {"--" + name, value});
  }
  return words;
}

std::string shell_line(const std::vector<std::string>& words) {
  return absl::StrJoin(
      words, " ", [](std::string* line, const std::string& word) { *line += shell_quote(word); });
}

}  // namespace plateau::sweep
