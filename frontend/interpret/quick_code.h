// The quiet instructions of a Code (see regions.h), decoded for quick_run.h.
//
// Jumps and instructions that do nothing are folded into the edges, a branch into the test before
// it, and a branch whose way is known into the one that leads there. Each edge bears the work that
// the plain interpreter counts on the way.
#pragma once

#include <cstdint>
#include <vector>

#include "frontend/interpret/regions.h"
#include "frontend/interpret/value_pool.h"
#include "frontend/interpret/value_rules.h"

namespace plateau::frontend {

enum class QuickKind : std::uint8_t {
  Stop,  // Not quiet, and none of the next two.
  LoudCall,
  Return,
  Pass,
  Loop,  // A jump backwards.
  Branch,
  Check,  // A branch over a failure. It leaves its mark, and so is never folded away.
  Call,
  Region,
  Update,    // A region of one update.
  Evaluate,  // Left to the Evaluator, as are the rarer cases of the rest.
  Move,
  Self,
  Tuple,
  Pooled,  // A tuple of constants.
  Field,
  BorrowField,  // See borrowing.h.
  Element,
  BorrowElement,
  SizeOf,
  Add,
  Subtract,
  Multiply,
  Not,
  Contains,
  Less,
  LessEqual,
  Equal,
  NotEqual,
};

// One cache line.
struct alignas(64) QuickOp {
  struct Edge {
    std::uint32_t to = 0;  // For QuickCode::op().
    std::uint32_t work = 0;
  };

  QuickKind kind = QuickKind::Stop;
  std::uint8_t argument_count = 0;  // Of a call or tuple, up to 3 for more than two.
  Address address = 0;
  Operand result;
  Operand first;
  Operand second;            // Its index is a Field's place, and a Region's number.
  SlotMask touched = 0;      // Its operands.
  Edge next;                 // After a test or a branch, if it is true.
  Edge other;                // If it is false. For a Call, the callee's start.
  std::uint32_t detail = 0;  // A callee's count of locals, or the tag or number of what it makes.
};

class QuickCode {
 public:
  // With rules, it is for their search alone.
  QuickCode(const Code& code, const Identities& identities, const ValueRules* rules = nullptr,
            ResidentValues::Allowance allowance = {});
  QuickCode(const QuickCode&) = delete;
  QuickCode& operator=(const QuickCode&) = delete;

  const QuickOp::Edge& start(Address address) const { return starts_[address]; }
  const QuickOp& op(std::size_t index) const { return ops_[index]; }
  std::uint32_t index_of(const QuickOp& op) const {
    return static_cast<std::uint32_t>(&op - ops_.data());
  }
  const Region& region(std::uint32_t number) const { return regions_.worth_caching[number]; }
  // Tells a region from all others, of past and present codes.
  std::uint64_t serial(std::uint32_t region) const { return first_serial_ + region; }

  // See ValueRules.
  std::uint32_t first_mark() const { return first_mark_; }

  ValuePool& pool() { return pool_; }
  const ValuePool& pool() const { return pool_; }

 private:
  void translate(const Instruction& instruction, Address address);
  void translate_call(const Instruction& call, QuickOp& made) const;
  void fold_tuple(const Instruction& tuple, QuickOp& made);
  QuickOp::Edge edge_to(Address address) const;
  QuickOp::Edge way_out(Address branch, bool truth) const;
  void open_region(std::uint32_t number);

  const Code& code_;
  const ValueRules* rules_;
  std::uint32_t first_mark_;
  Regions regions_;
  std::uint64_t first_serial_;
  std::vector<QuickOp> ops_;  // By address, then one for each region.
  std::vector<QuickOp::Edge> starts_;
  ValuePool pool_;
};

}  // namespace plateau::frontend
