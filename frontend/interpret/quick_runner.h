// The inside of a QuickRun: its instructions are in quick_run.cpp, its regions in
// quick_regions.cpp.
#pragma once

#include <cstdint>

#include "frontend/interpret/quick_registers.h"
#include "frontend/interpret/quick_run.h"
#include "frontend/interpret/region_cache.h"

namespace plateau::frontend {

// Each method answers with the op of the running function that it has come to. Null means that it
// has stopped early, and that the state says where.
class QuickRunner {
 public:
  explicit QuickRunner(const QuickRun& given)
      : given_(given),
        code_(given.code),
        quick_(given.quick),
        state_(given.state),
        work_(given.work) {}

  const QuickOp* run_from(QuickOp::Edge start, Address begin = 0, Address end = UINT32_MAX);
  // As push_call() and pop_call(), for a machine that has come to the op. They count no work.
  void enter(const QuickOp& call);
  void leave(const QuickOp& last, const QuickOp& call);

 private:
  const QuickOp* stop_early(const QuickOp& op) {
    state_.frames.back().address = op.address;
    return nullptr;
  }

  [[gnu::noinline]] void evaluate(const QuickOp& op);
  [[gnu::noinline]] bool make_tuple(const QuickOp& op, const QuickRegisters& at) const;
  [[gnu::noinline]] const QuickOp* pass_region(const QuickOp& gate, RegionAccount& account,
                                               QuickRegisters& at);
  // For the instruction behind the gate. False if it does not fit the UpdateCache.
  [[gnu::noinline]] bool pass_update(const QuickOp& gate, RegionAccount& account,
                                     const QuickRegisters& at);
  RegionAccount* account_if_due(const QuickOp& gate);
  const QuickOp* run_region(const QuickOp& gate, const RegionSite& site, RegionAccount& account,
                            QuickRegisters& at, std::uint64_t cost);

  const QuickRun& given_;
  const Code& code_;
  QuickCode& quick_;
  MachineState& state_;
  std::uint64_t& work_;
  RegionCache* cache_ = nullptr;
  std::uint32_t open_regions_ = 0;
  SlotMask touched_ = 0;  // Since the innermost open region began.
};

}  // namespace plateau::frontend
