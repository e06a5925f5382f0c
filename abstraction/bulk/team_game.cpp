#include "abstraction/bulk/team_game.h"

#include <algorithm>

#include "support/containers/make_room.h"

namespace plateau::abstraction::bulk {

TeamGame::TeamGame(Team& team, const diagram::Shadow& positions, std::uint64_t& work)
    : team_(team),
      positions_(positions),
      work_(work),
      unwon_(*positions.size()),
      unwon_before_pass_(unwon_),
      from_(team.size()) {
  const MemoryClaim claim(unwon_);
  marks_.resize(unwon_);
}

std::optional<bool> TeamGame::play(std::uint64_t limit) {
  while (work_ <= limit) {
    if (is_stuck_) return false;
    if (!path_.empty()) {
      go_on();
    } else if (next_root_ < marks_.size()) {
      if (marks_[next_root_] == Mark::Fresh) enter(next_root_);
      ++next_root_;
    } else if (const std::optional<bool> is_won = begin_pass()) {
      return is_won;
    }
  }
  return std::nullopt;
}

std::optional<bool> TeamGame::begin_pass() {
  if (unwon_ == 0) return true;
  if (std::exchange(unwon_before_pass_, unwon_) == unwon_) return false;
  work_ += marks_.size() / 16;
  std::replace(marks_.begin(), marks_.end(), Mark::Tried, Mark::Fresh);
  next_root_ = 0;
  return std::nullopt;
}

void TeamGame::enter(Index position) {
  work_ += team_.size();
  marks_[position] = Mark::Tried;
  make_room_for_one(path_);
  path_.push_back({position, agenda_.size(), agenda_.size()});
  positions_.read(position, from_);
  bool can_play = false;
  for (std::size_t member = 0; member < team_.size(); ++member) {
    for (const Team::Play& play : team_.plays(member, from_[member])) {
      const Worth worth = weigh(member, play);
      if (worth == Worth::Wins) return leave(true);
      can_play = can_play || worth != Worth::Refused;
    }
  }
  is_stuck_ = !can_play;
}

void TeamGame::go_on() {
  std::size_t& next = path_.back().next;
  if (next == agenda_.size()) return leave(false);
  if (agenda_[next] == kEndOfPlay) return leave(true);
  switch (marks_[agenda_[next]]) {
    case Mark::Fresh:
      return enter(agenda_[next]);
    case Mark::Won:
      ++next;
      return;
    case Mark::Tried:
      while (agenda_[next++] != kEndOfPlay) {
      }
  }
}

void TeamGame::leave(bool is_won) {
  if (is_won) {
    marks_[path_.back().position] = Mark::Won;
    --unwon_;
  }
  agenda_.resize(path_.back().first);
  path_.pop_back();
}

// Puts an open play on the agenda.
TeamGame::Worth TeamGame::weigh(std::size_t member, const Team::Play& play) {
  work_ += 1 + play.effects.size();
  changes_.assign(1, {member, play.own});
  bool cools = false;
  for (const diagram::Effect& effect : play.effects) {
    const Team::Reaction reaction = team_.react(effect.level, from_[effect.level], effect.action);
    if (reaction.values.empty()) return Worth::Refused;
    cools = cools || reaction.cools;
    changes_.emplace_back(effect.level, reaction.values);
  }
  if (cools) return Worth::Wins;
  const std::size_t first = agenda_.size();
  to_ = from_;
  if (!list_outcomes(0)) {
    agenda_.resize(first);
    return Worth::NotNow;
  }
  if (agenda_.size() == first) return Worth::Wins;
  make_room_for_one(agenda_);
  agenda_.push_back(kEndOfPlay);
  return Worth::Open;
}

// False if one cannot be won in this pass.
bool TeamGame::list_outcomes(std::size_t change) {
  if (change < changes_.size()) {
    const Team::Values values = changes_[change].second;
    return std::all_of(values.begin(), values.end(), [&](diagram::Value value) {
      to_[changes_[change].first] = value;
      return list_outcomes(change + 1);
    });
  }
  work_ += to_.size();
  const std::optional<Index> outcome = positions_.index_of(to_);
  if (!outcome || marks_[*outcome] == Mark::Tried) return false;
  if (marks_[*outcome] == Mark::Fresh) {
    make_room_for_one(agenda_);
    agenda_.push_back(*outcome);
  }
  return true;
}

}  // namespace plateau::abstraction::bulk
