#include "checker/liveness/cooling_model.h"

#include <algorithm>

namespace plateau::checker {

using engine::MemoTable;
using engine::Status;

std::vector<engine::Start> CoolingModel::starts() {
  std::vector<engine::Start> kept;
  left_out_.clear();
  for (engine::Start& start : program_.starts()) {
    const engine::MachineInfo info = program_.machine(start.machine);
    if (info.is_monitor && start.machine != monitor_ && !info.may_assume) {
      left_out_.push_back(start.machine);
      continue;
    }
    if (info.is_monitor) owners_.store(MemoTable::pair(0, start.local), start.machine);
    kept.push_back(std::move(start));
  }
  return kept;
}

engine::MachineInfo CoolingModel::machine(engine::MachineId id) {
  engine::MachineInfo info = program_.machine(id);
  info.has_hot_states = false;
  info.may_assume = false;
  tighten(info.queue_limit);
  return info;
}

engine::MessageInfo CoolingModel::message(engine::MessageId id) {
  engine::MessageInfo info = program_.message(id);
  tighten(info.limit);
  return info;
}

void CoolingModel::tighten(std::optional<engine::CountLimit>& limit) const {
  if (limit && past_count_ == PastAssumedCount::MayCool) limit->asserted = true;
}

engine::LocalInfo CoolingModel::local(engine::LocalId id) {
  if (id == kCooled) return {Status::Failed, false, false};
  engine::LocalInfo info = program_.local(id);
  if (info.status == Status::Failed) info.status = Status::Waiting;
  info.must_not_end = false;
  return info;
}

std::vector<engine::Step> CoolingModel::steps(engine::LocalId from) {
  std::vector<engine::Step> found = program_.steps(from);
  if (found.empty() && program_.local(from).status == Status::Running) return {{.next = kCooled}};
  for (engine::Step& step : found) {
    std::erase_if(step.monitors, [&](engine::MachineId monitor) {
      return std::find(left_out_.begin(), left_out_.end(), monitor) != left_out_.end();
    });
  }
  return found;
}

std::optional<engine::LocalId> CoolingModel::receive(engine::LocalId from,
                                                     engine::MessageId message) {
  const std::optional<engine::LocalId> next = program_.receive(from, message);
  const std::uint32_t owner = owners_.find(MemoTable::pair(0, from));
  if (owner == MemoTable::kMissing) return next;
  if (!next || (owner == monitor_ && program_.least_heat(from, message) != engine::Heat::Hot))
    return kCooled;
  owners_.store(MemoTable::pair(0, *next), owner);
  return next;
}

}  // namespace plateau::checker
