// Numbers the states of a run, and takes the run back to any of them. Equality is exact.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "checker/trace/run.h"
#include "support/containers/interner.h"

namespace plateau::checker {

class SavedStates {
 public:
  // Keeps a reference to the run, which caches everything. Its present state becomes number 0.
  explicit SavedStates(Run& run);

  // After any step, and before the next save() or load().
  void note_step_of(std::size_t machine);
  std::uint32_t save();
  void load(std::uint32_t state);

  std::uint32_t size() const { return states_.size(); }
  std::uint64_t bytes() const { return bytes_; }
  // In units of about one cached transition.
  std::uint64_t work() const { return work_; }

 private:
  static constexpr std::uint32_t kChanged = UINT32_MAX;

  std::uint32_t intern(Interner& table, std::string_view text);

  Run& run_;
  std::size_t roots_;
  Interner machines_;                // Each with its queue.
  Interner states_;                  // Lists of their numbers.
  std::vector<std::uint32_t> held_;  // What the run has now, by machine.
  std::string buffer_;
  std::vector<std::string_view> changes_;
  std::uint64_t bytes_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace plateau::checker
