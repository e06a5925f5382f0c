// A folder with a few small programs, in which tests run `plateau sweep sweep.json --out out`.
#pragma once

#include <gmock/gmock.h>

#include <map>
#include <string>
#include <vector>

#include "tests/harness/process.h"

namespace plateau::tests {

// Strings as they are; other values as JSON spells them.
using SweepRow = std::map<std::string, std::string>;

class Sweep : public testing::Test {
 protected:
  // Writes safe.p, buggy.p, and endless.p, whose check ends only at a limit.
  Sweep();

  // The members of the configuration, but for its format.
  void configure(const std::string& members) const;

  std::vector<std::string> command(const std::vector<std::string>& more = {}) const;
  Launch launch() const { return {folder_.path()}; }
  Finished sweep(const std::vector<std::string>& more = {}) const;

  std::vector<SweepRow> rows(const std::string& out = "out") const;
  std::vector<std::string> column(const std::string& name) const;

  // The text of each job's record, by file name.
  std::map<std::string, std::string> records(const std::string& out = "out") const;

  // The processes that a sweep has started and that now run `check`.
  static std::vector<int> jobs_of(const Process& sweep);
  static int await_job(const Process& sweep);

  TempFolder folder_;
};

}  // namespace plateau::tests
