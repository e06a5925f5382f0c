// The records in a sweep's folder. Each is a file of its own, named by its job, synced to disk and
// then renamed into place. So no crash leaves half a record, and any number of hosts can add
// records at once with no lock.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sweep/plan/job.h"
#include "sweep/store/record.h"

namespace plateau::sweep {

class Store {
 public:
  // Creates the folder if need be.
  explicit Store(const std::string& folder);

  // Absolute.
  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  std::string make_folder(const std::string& name) const;
  std::vector<std::string> list(const std::string& folder) const;

  // Reads the records of these jobs and their twins that are on disk and not yet known.
  void load(const std::vector<const Job*>& jobs);

  const Record* find(const Job& job) const;

  // The bounded-only twin, once the job has a proof.
  std::optional<Job> twin_of(const Job& job) const;

  // The job if it has no record; then its twin, likewise; then nothing.
  std::optional<Job> next_step(const Job& job) const;

  void save(const Job& job, const Record& record);

  // For this run's results only, so that the next run tries the job again.
  void note(const Job& job, const Record& record);

  void erase_if_failed(const Job& job);

  // Removes what writers that were killed long ago left behind.
  void remove_scraps() const;

  // Grows whenever a record becomes known.
  std::size_t revision() const { return revision_; }

 private:
  std::string record_path(const Job& job) const { return path("jobs/" + job.id + ".json"); }
  void load_one(const Job& job);

  std::string folder_;
  std::map<std::string, Record> records_;
  std::size_t revision_ = 0;
};

}  // namespace plateau::sweep
