// A model in which the one error is that a monitor may cool: so a proof of safety shows a trap.
//
// A failed assumption counts as cooling, since the run that it cuts off might have. The program's
// own errors do not: the machine just stops. If one of those is real, the program is unsafe anyway.
#pragma once

#include <vector>

#include "engine/concurrent/memo_table.h"
#include "engine/model.h"

namespace plateau::checker {

// What a send past an assumed count or size is taken for. Where nothing else can happen, it cuts
// the run off, which this model cannot see.
enum class PastAssumedCount : std::uint8_t { Waits, MayCool };

class CoolingModel final : public engine::Model {
 public:
  CoolingModel(engine::Model& program, engine::MachineId monitor, PastAssumedCount past_count)
      : program_(program), monitor_(monitor), past_count_(past_count) {}

  std::vector<engine::Start> starts() override;
  engine::MachineInfo machine(engine::MachineId id) override;
  engine::MessageInfo message(engine::MessageId id) override;
  engine::LocalInfo local(engine::LocalId id) override;
  std::vector<engine::Step> steps(engine::LocalId from) override;
  std::optional<engine::LocalId> receive(engine::LocalId from, engine::MessageId message) override;
  std::string describe_local(engine::LocalId id) override {
    return id == kCooled ? "cooled" : program_.describe_local(id);
  }
  std::string describe_message(engine::MessageId id) override {
    return program_.describe_message(id);
  }
  std::string event_name(engine::EventId id) override { return program_.event_name(id); }

 private:
  static constexpr engine::LocalId kCooled = (1U << 31) - 1;

  void tighten(std::optional<engine::CountLimit>& limit) const;

  engine::Model& program_;
  engine::MachineId monitor_;
  PastAssumedCount past_count_;
  std::vector<engine::MachineId> left_out_;  // Other monitors, unless they can cut runs off.
  engine::MemoTable owners_;                 // The monitor of each local state that has one.
};

}  // namespace plateau::checker
