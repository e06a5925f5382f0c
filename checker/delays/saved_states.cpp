#include "checker/delays/saved_states.h"

#include <algorithm>

#include "frontend/interpret/state_bytes.h"

namespace plateau::checker {
namespace {

constexpr std::uint64_t kWorkPerString = 10;
constexpr std::uint64_t kBytesBesideString = 24;

}  // namespace

SavedStates::SavedStates(Run& run) : run_(run), roots_(run.execution().machine_count()) {
  save();
}

void SavedStates::note_step_of(std::size_t machine) {
  held_.resize(run_.execution().machine_count(), kChanged);
  held_[machine] = kChanged;
  if (const auto target = run_.execution().changed_queue()) held_[*target] = kChanged;
  if (run_.execution().moved_monitors()) std::fill_n(held_.begin() + 1, roots_ - 1, kChanged);
}

std::uint32_t SavedStates::save() {
  held_.resize(run_.execution().machine_count(), kChanged);
  for (std::size_t machine = 0; machine < held_.size(); ++machine) {
    if (held_[machine] != kChanged) continue;
    buffer_.clear();
    run_.save(machine, buffer_);
    held_[machine] = intern(machines_, buffer_);
  }
  buffer_.clear();
  for (const std::uint32_t number : held_) frontend::put_number(buffer_, number);
  return intern(states_, buffer_);
}

void SavedStates::load(std::uint32_t state) {
  changes_.clear();
  frontend::Decoder numbers(states_[state], run_.execution().identities());
  while (!numbers.rest().empty()) {
    const std::size_t machine = changes_.size();
    if (machine == held_.size()) held_.push_back(kChanged);
    const auto wanted = static_cast<std::uint32_t>(numbers.number());
    changes_.push_back(held_[machine] == wanted ? std::string_view() : machines_[wanted]);
    held_[machine] = wanted;
    work_ += changes_.back().size();
  }
  held_.resize(changes_.size());
  work_ += changes_.size() / 2;
  run_.load(changes_);
}

std::uint32_t SavedStates::intern(Interner& table, std::string_view text) {
  const std::uint32_t known = table.size();
  const std::uint32_t number = table.intern(text);
  if (number == known) bytes_ += kBytesBesideString + text.size();
  work_ += kWorkPerString + text.size() / 4;
  return number;
}

}  // namespace plateau::checker
