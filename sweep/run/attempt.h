// One job while it runs, and the record that it leaves.
#pragma once

#include <optional>
#include <string>

#include "sweep/plan/job.h"
#include "sweep/run/child.h"
#include "sweep/run/suspension.h"
#include "sweep/store/store.h"

namespace plateau::sweep {

// Whether the program's files are no longer those that the job was planned for. Says so, if so.
bool program_has_changed(const Job& job);

class Attempt {
 public:
  // The memory limit applies only if the job has none of its own.
  Attempt(Job job, double memory_gigabytes, const Store& store);

  const Job& job() const { return job_; }
  Child& child() { return child_; }

  // Several times a second. Kills a job that is past its deadline.
  void watch();

  // Once the child has ended. Nothing if what it says is not the job's result: it was interrupted,
  // its program changed meanwhile, or a suspension spoilt it.
  std::optional<Record> finish();

  // After finish().
  bool must_repeat() const { return must_repeat_; }

 private:
  bool was_suspended() const { return child_resumed_ || suspensions() != suspensions_before_; }
  bool depends_on_clock(const Record& record) const;

  Job job_;
  unsigned suspensions_before_ = suspensions();
  Child child_;
  bool child_stopped_ = false;
  bool child_resumed_ = false;
  bool overran_ = false;
  bool must_repeat_ = false;
};

}  // namespace plateau::sweep
