// What interpreters on many threads have come across. A flag is written only when it changes.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <set>
#include <vector>

#include "frontend/bytecode/code.h"
#include "frontend/interpret/trail.h"

namespace plateau::frontend {

class Coverage {
 public:
  explicit Coverage(const Code& code)
      : marks_(mark_count(code)),
        received_(code.machines.size()),
        widths_(code.instructions.size()),
        spins_(code.instructions.size()),
        cuts_(code.instructions.size()) {}

  void note_mark(CodeMark mark) { raise(marks_[mark], 1); }
  void note_event(std::uint32_t machine) { raise(received_[machine], 1); }
  void note_choice(Address address, std::uint32_t width) { raise(widths_[address], width); }
  void note_spin(Address choice) { raise(spins_[choice], 1); }

  void note_failed_assumption(Address address) { raise(cuts_[address], 1); }

  // A payload that is not of its event's type is sent here.
  void note_misfit(Position send, EventIndex event) {
    const std::scoped_lock lock(mutex_);
    misfits_[send].insert(event);
  }

  std::map<Position, std::set<EventIndex>> misfits() const {
    const std::scoped_lock lock(mutex_);
    return misfits_;
  }
  bool has_mark(CodeMark mark) const { return marks_[mark] != 0; }
  bool saw_event(std::uint32_t machine) const { return received_[machine] != 0; }
  std::uint32_t widest_choice(Address address) const { return widths_[address]; }
  bool may_spin(Address choice) const { return spins_[choice] != 0; }

  bool assumption_has_failed(Address address) const { return cuts_[address] != 0; }

 private:
  using Mark = std::atomic<std::uint32_t>;

  static void raise(Mark& mark, std::uint32_t level) {
    std::uint32_t old = mark.load(std::memory_order_relaxed);
    while (old < level && !mark.compare_exchange_weak(old, level, std::memory_order_relaxed)) {
    }
  }

  std::vector<Mark> marks_;  // By CodeMark.
  std::vector<Mark> received_;
  std::vector<Mark> widths_;
  std::vector<Mark> spins_;
  std::vector<Mark> cuts_;
  mutable std::mutex mutex_;
  std::map<Position, std::set<EventIndex>> misfits_;
};

}  // namespace plateau::frontend
