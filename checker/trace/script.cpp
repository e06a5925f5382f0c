#include "checker/trace/script.h"

#include <algorithm>
#include <list>

namespace plateau::checker {
namespace {

struct Line {
  frontend::ScheduledStep step;
  Operation operation;
};

using Lines = std::list<Line>;

// The specs' view of a send becomes a step of its own, so that its enqueue can move.
Lines lines_of(const Script& script) {
  Lines lines;
  for (std::size_t i = 0; i < script.schedule.size(); ++i) {
    Line line{script.schedule[i], script.operations[i]};
    if (line.operation.action == "send" && line.operation.is_observed) {
      lines.push_back(line);
      lines.back().operation.action = "observe";
      line.step.choices.clear();
      line.operation.is_observed = false;
    }
    lines.push_back(std::move(line));
  }
  return lines;
}

void put_off(Lines& lines, Lines::iterator line) {
  const std::string& target = line->operation.target;
  const auto next = std::find_if(std::next(line), lines.end(), [&](const Line& later) {
    return later.step.machine == line->step.machine || later.step.machine == target ||
           (later.operation.action == "send" && later.operation.target == target);
  });
  const bool block_goes_on =
      next != lines.end() && next->step.machine == line->step.machine &&
      (next->operation.action == "observe" || next->operation.action == "announce");
  if (block_goes_on) lines.splice(next, lines, line);
}

}  // namespace

Script with_blocks_begun_late(const Script& script) {
  Lines lines = lines_of(script);
  std::vector<Lines::iterator> beginnings;
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    if (line->operation.action == "send" || line->operation.action == "create")
      beginnings.push_back(line);
  }
  std::for_each(beginnings.rbegin(), beginnings.rend(), [&](auto line) { put_off(lines, line); });
  Script late{.splits_blocks = true};
  for (Line& line : lines) {
    late.schedule.push_back(std::move(line.step));
    late.operations.push_back(std::move(line.operation));
  }
  return late;
}

}  // namespace plateau::checker
