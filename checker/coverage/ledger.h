// Keeps account of which states, handlers, assertions and scenarios a check has reached.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "checker/hunt/hunt.h"
#include "checker/terms/coverage.h"
#include "frontend/interpret/trail.h"

namespace plateau::checker {

class Ledger {
 public:
  // Keeps a reference to the code.
  Ledger(const frontend::Program& program, const frontend::Code& code);

  // By mark, as ProgramModel::marks() has them.
  void note_met(std::vector<bool> marks) { met_ = std::move(marks); }
  void forget_met() { met_.assign(met_.size(), false); }
  // Of a run from the start.
  void note_reached(const std::vector<frontend::CodeMark>& marks);
  // Lets the hunt go on until its runs have reached all that was met, or have had a small part of
  // this work. Later runs, which the hunt may have made by chance of timing, do not count.
  void confirm_with(Hunt& hunt, std::uint64_t work);

  Coverage coverage() const;

 private:
  // A thing has a copy in each machine that has its code; any mark of any copy counts.
  using Things =
      std::map<std::pair<frontend::Position, std::string>, std::vector<frontend::CodeMark>>;

  void add_states_and_handlers(const frontend::MachineCode& machine);
  void add_assertion(frontend::Address branch);
  Reach reach_of(const std::vector<frontend::CodeMark>& marks) const;
  bool has_unconfirmed() const;
  std::vector<CoveredItem> items_of(const Things& things) const;

  const frontend::Code& code_;
  Things scenarios_;
  Things states_;
  Things handlers_;
  Things assertions_;
  std::vector<bool> met_;
  std::vector<bool> reached_;
};

}  // namespace plateau::checker
