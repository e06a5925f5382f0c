#include "sweep/slurm/batch.h"

#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/system/files.h"
#include "support/system/resources.h"
#include "support/version.h"
#include "sweep/messages/error.h"
#include "sweep/run/local.h"
#include "sweep/run/progress.h"

namespace plateau::sweep {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Job, id, paths, fingerprint, options, label, wants_twin,
                                   exclusive)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Batch, version, jobs)

namespace {

constexpr int kBatchFormat = 1;
constexpr std::size_t kMaxBatchBytes = 1'000'000'000;

// Where Slurm does not hand out memory, the node's other tasks still need their shares.
std::uint64_t memory_of_task(const Job& job) {
  if (slurm_memory_bytes()) return available_memory_bytes();
  const auto cores_of_node =
      static_cast<std::uint64_t>(std::max(1L, sysconf(_SC_NPROCESSORS_ONLN)));
  const std::uint64_t cores = std::min(cores_of_node, slurm_cores().value_or(job.threads()));
  return std::min(available_memory_bytes(), physical_memory_bytes() / cores_of_node * cores);
}

}  // namespace

void write_batch(const std::string& path, const Batch& batch) {
  nlohmann::json document = batch;
  document["format"] = kBatchFormat;
  try {
    write_file_atomically(path, document.dump() + "\n");
  } catch (const nlohmann::json::type_error&) {
    throw SweepError("--slurm needs the paths of programs to be UTF-8");
  }
}

Batch read_batch(const std::string& path) {
  try {
    const nlohmann::json document = nlohmann::json::parse(read_file(path, kMaxBatchBytes));
    if (document.at("format") == kBatchFormat) return document.get<Batch>();
  } catch (const nlohmann::json::exception& error) {
    throw SweepError("'" + path + "' is damaged: " + error.what());
  }
  throw SweepError("'" + path + "' was written by a newer Plateau");
}

bool run_batch_task(const std::string& batch_path, std::size_t index, const std::string& folder) {
  const Batch batch = read_batch(batch_path);
  if (batch.version != version()) {
    throw SweepError("this task was planned by Plateau " + batch.version + ", not by this version");
  }
  if (index >= batch.jobs.size()) throw SweepError("'" + batch_path + "' has no such task");
  const std::vector<const Job*> jobs = {&batch.jobs[index]};
  Store store(folder);
  store.load(jobs);  // A requeued task starts from the top, and may find its work done.
  Progress progress(jobs, store);
  run_locally(jobs, {jobs[0]->threads(), memory_of_task(*jobs[0])}, store,
              [&] { progress.update(); });
  return progress.unfinished() == 0;
}

}  // namespace plateau::sweep
