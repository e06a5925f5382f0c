#include "sweep/store/store.h"

#include <algorithm>
#include <chrono>
#include <filesystem>

#include "support/system/files.h"
#include "sweep/messages/error.h"

namespace plateau::sweep {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMaxRecordBytes = 100'000'000;

}  // namespace

Store::Store(const std::string& folder) : folder_(folder) {
  make_folder("jobs");
  folder_ = fs::canonical(folder);
}

std::string Store::make_folder(const std::string& name) const {
  std::error_code error;
  fs::create_directories(path(name), error);
  if (error) throw SweepError("cannot create the folder '" + path(name) + "': " + error.message());
  return path(name);
}

std::vector<std::string> Store::list(const std::string& folder) const {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(path(folder))) {
    names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

void Store::load(const std::vector<const Job*>& jobs) {
  // Listing the folder also makes an NFS client forget which names it found missing.
  const std::vector<std::string> names = list("jobs");
  const auto load_if_new = [&](const Job& job) {
    if (!find(job) && std::binary_search(names.begin(), names.end(), job.id + ".json"))
      load_one(job);
  };
  for (const Job* job : jobs) {
    load_if_new(*job);
    if (const std::optional<Job> twin = twin_of(*job)) load_if_new(*twin);
  }
}

void Store::load_one(const Job& job) {
  if (const auto record = parse_record(read_file(record_path(job), kMaxRecordBytes))) {
    note(job, *record);
  }
}

const Record* Store::find(const Job& job) const {
  const auto found = records_.find(job.id);
  return found == records_.end() ? nullptr : &found->second;
}

std::optional<Job> Store::twin_of(const Job& job) const {
  const Record* record = find(job);
  if (!job.wants_twin || !record || !record->outcome.is_proof()) return std::nullopt;
  return bounded_twin(job, record->outcome.bound);
}

std::optional<Job> Store::next_step(const Job& job) const {
  if (!find(job)) return job;
  std::optional<Job> twin = twin_of(job);
  if (twin && find(*twin)) twin.reset();
  return twin;
}

void Store::save(const Job& job, const Record& record) {
  write_file_atomically(record_path(job), serialise_record(record));
  note(job, record);
}

void Store::note(const Job& job, const Record& record) {
  records_[job.id] = record;
  ++revision_;
}

void Store::erase_if_failed(const Job& job) {
  if (const std::optional<Job> twin = twin_of(job)) erase_if_failed(*twin);
  const Record* record = find(job);
  if (!record || !record->failed()) return;
  fs::remove(record_path(job));
  records_.erase(job.id);
}

void Store::remove_scraps() const {
  // A young one may belong to a cluster task that is writing it now.
  const auto long_ago = fs::file_time_type::clock::now() - std::chrono::hours(1);
  for (const std::string folder : {"./", "jobs/"}) {
    for (const std::string& name : list(folder)) {
      std::error_code ignored;
      const bool scrap = name.starts_with('.') && name.ends_with(".tmp") &&
                         name.find_first_not_of("0123456789", 1) == name.size() - 4;
      if (scrap && fs::last_write_time(path(folder + name), ignored) < long_ago) {
        fs::remove(path(folder + name), ignored);
      }
    }
  }
}

}  // namespace plateau::sweep
