#include "abstraction/bulk/cooling_proof.h"

#include <algorithm>
#include <map>
#include <utility>

namespace plateau::abstraction::bulk {

CoolingProof::CoolingProof(engine::Automata& automata, Network& network, Knowledge& knowledge,
                           const diagram::Forest& forest, diagram::Node states)
    : automata_(automata),
      network_(network),
      knowledge_(knowledge),
      forest_(forest),
      states_(states) {
  for (diagram::Level level = 0; level < network.levels().size(); ++level) {
    if (network.levels()[level].machine().info().has_hot_states) monitors_.push_back(level);
  }
  begin_monitor();
}

std::optional<bool> CoolingProof::advance(std::uint64_t allowance) {
  // A machine in the middle of a block keeps all others from moving.
  if (std::ranges::any_of(network_.levels(), &Component::has_cut_block)) return false;
  const std::uint64_t limit = knowledge_.work + allowance;
  while (!monitors_.empty()) {
    if (!team_) begin_game();
    if (!game_) return false;
    const std::optional<bool> is_won = game_->play(limit);
    if (!is_won) return std::nullopt;
    end_game();
    if (*is_won) {
      monitors_.pop_back();
      begin_monitor();
    } else if (!enlist()) {
      return false;
    }
  }
  return true;
}

void CoolingProof::begin_monitor() {
  if (!monitors_.empty()) types_ = network_.cooling_types(monitors_.back());
}

bool CoolingProof::is_in_team(engine::Slot slot) const {
  const engine::MachineInfo& info = automata_[slot].info();
  if (!info.is_monitor) return std::ranges::count(types_, info.type) > 0;
  return info.may_assume || slot == network_.levels()[monitors_.back()].machine().slot();
}

void CoolingProof::begin_game() {
  std::vector<Component*> members;
  std::vector<diagram::Shadow::Filter> filters;
  for (Component& level : network_.levels()) {
    diagram::Shadow::Filter& filter = filters.emplace_back();
    if (level.is_wire() || !is_in_team(level.machine().slot())) continue;
    filter = [this, member = members.size()](diagram::Value value) {
      return team_->may_stand(member, value);
    };
    members.push_back(&level);
  }
  team_.emplace(automata_.model(), members, network_.levels()[monitors_.back()], knowledge_.work);
  positions_.emplace(forest_, states_, filters);
  knowledge_.work += positions_->work();
  if (positions_->size()) game_.emplace(*team_, *positions_, knowledge_.work);
}

void CoolingProof::end_game() {
  game_.reset();
  positions_.reset();
  team_.reset();
}

// Adds the type that is most likely to help. One that the team sends hidden messages comes last,
// since those sends would no longer be allowed.
bool CoolingProof::enlist() {
  std::map<std::string, Contact> closest;
  std::map<std::string, bool> gets_hidden;
  for (const auto& [from, to, contact] : knowledge_.contacts) {
    if (contact == Contact::Hidden) {
      gets_hidden[automata_[to].info().type] |= is_in_team(from);
    } else if (is_in_team(to) && !is_in_team(from)) {
      Contact& known = closest.try_emplace(automata_[from].info().type, contact).first->second;
      known = std::min(known, contact);
    }
  }
  if (closest.empty()) return false;
  const auto rank = [&](const auto& type) {
    return std::pair(gets_hidden[type.first], type.second);
  };
  types_.push_back(std::ranges::min_element(closest, {}, rank)->first);
  return true;
}

std::size_t CoolingProof::bytes() const {
  return game_ ? team_->bytes() + positions_->bytes() + game_->bytes() : 0;
}

}  // namespace plateau::abstraction::bulk
