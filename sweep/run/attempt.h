// One job while it runs, and the record that it leaves.
#pragma once

#include <optional>
#include <string>

#include "sweep/plan/job.h"
#include "sweep/run/child.h"
#include "sweep/store/store.h"

namespace plateau::sweep {

class Attempt {
 public:
  // The memory limit applies only if the job has none of its own.
  Attempt(Job job, double memory_gigabytes, const Store& store);

  const Job& job() const { return job_; }
  Child& child() { return child_; }

  void enforce_deadline();

  // Once the child has ended. Nothing if what it says is not the job's result: it was interrupted,
  // or its program changed meanwhile.
  std::optional<Record> finish();

 private:
  Job job_;
  Child child_;
  bool overran_ = false;
};

}  // namespace plateau::sweep
