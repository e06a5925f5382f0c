#include "engine/reduction/commutation.h"

#include <algorithm>
#include <utility>

#include "engine/pace.h"

namespace plateau::engine {
namespace {

// In place of a monitor's state.
constexpr LocalId kAnyFailure = UINT32_MAX;
constexpr LocalId kNoAnswer = UINT32_MAX - 1;

constexpr std::uint64_t kWorkPerReaction = 40;
constexpr std::size_t kMostReactions = 8192;

}  // namespace

std::span<const MessageId> Commutation::news_of(Slot machine) const {
  const std::vector<Shown>& all = automata_.shown_by(machine);
  const auto shown = std::ranges::find(all, monitor_, &Shown::monitor);
  if (shown == all.end()) return {};
  const auto taken = taken_.find(machine);
  return std::span(shown->messages).subspan(taken == taken_.end() ? 0 : taken->second);
}

bool Commutation::has_news() const {
  return std::ranges::any_of(automata_.order(), [&](const Automaton* machine) {
    return !news_of(machine->slot()).empty();
  });
}

bool Commutation::covers(Slot machine, MessageId message) const {
  const auto found = sources_.find(message);
  return found != sources_.end() && std::ranges::count(found->second, machine) != 0;
}

std::set<MessageId> Commutation::take_news() {
  std::set<MessageId> news;
  for (const Automaton* machine : automata_.order()) {
    for (const MessageId message : news_of(machine->slot())) {
      news.insert(message);
      sources_[message].push_back(machine->slot());
      ++taken_[machine->slot()];
    }
  }
  return news;
}

bool Commutation::have_one_source(MessageId one, MessageId other) const {
  const std::vector<Slot>& sources = sources_.at(one);
  return sources.size() == 1 && sources == sources_.at(other);
}

bool Commutation::still_holds(std::uint64_t stored_states) {
  const std::set<MessageId> news = take_news();
  if (news.empty()) return true;
  if (sources_.size() > Shown::kMostMessages) return false;
  allowance_ =
      std::max(allowance_, std::min(kLittleWork / 2 + 8 * stored_states, 20 * kLittleWork));

  Model& model = automata_.model();
  std::vector<MessageId> messages;
  messages.reserve(sources_.size());
  for (const auto& [message, sources] : sources_) messages.push_back(message);
  const std::uint64_t effort_before = model.effort_of_this_thread();
  const std::vector<Topic> topics = model.topics(start_, messages);
  work_ += model.effort_of_this_thread() - effort_before;

  std::vector<Place> starts;
  for (const Topic& topic : topics) {
    const auto is_new = [&](MessageId message) { return news.contains(message); };
    const auto has_one_source = [&](MessageId message) {
      return have_one_source(message, topic.front());
    };
    if (std::ranges::any_of(topic, is_new) && !std::ranges::all_of(topic, has_one_source))
      starts.push_back({&topic, start_});
  }
  return !topics.empty() && work_ <= allowance_ && close(std::move(starts));
}

// Ids, and so the order within a round, differ between runs. A round is therefore always finished.
// Places are judged a round after they are met, when their successors' reactions are known.
bool Commutation::close(std::vector<Place> frontier) {
  std::set<Place> seen(frontier.begin(), frontier.end());
  std::vector<Place> unjudged;
  bool holds = true;
  while (holds && !(frontier.empty() && unjudged.empty())) {
    std::size_t questions = 0;
    for (const Place place : frontier) {
      for (const MessageId message : *place.topic)
        questions += reactions_.contains(MemoTable::pair(place.local, message)) ? 0 : 1;
      work_ += place.topic->size() * (1 + place.topic->size());
    }
    if (reactions_.size() + questions > kMostReactions ||
        work_ + questions * kWorkPerReaction > allowance_)
      return false;
    std::vector<Place> next;
    for (const Place place : frontier) {
      for (const MessageId message : *place.topic) {
        const Place reached{place.topic, after(place.local, message)};
        holds &= reached.local != kNoAnswer;
        if (reached.local < kNoAnswer && seen.insert(reached).second) next.push_back(reached);
      }
    }
    holds = holds && std::ranges::all_of(unjudged, [&](Place place) { return commutes_at(place); });
    unjudged = std::exchange(frontier, std::move(next));
  }
  return holds;
}

bool Commutation::commutes_at(Place place) {
  const Topic& topic = *place.topic;
  std::vector<LocalId> firsts;
  firsts.reserve(topic.size());
  for (const MessageId message : topic) firsts.push_back(after(place.local, message));
  for (std::size_t one = 0; one < topic.size(); ++one) {
    for (std::size_t other = 0; other < one; ++other) {
      if (after(firsts[one], topic[other]) != after(firsts[other], topic[one]) &&
          !have_one_source(topic[one], topic[other]))
        return false;
    }
  }
  return true;
}

LocalId Commutation::after(LocalId from, MessageId message) {
  if (from == kAnyFailure) return kAnyFailure;
  const auto [known, is_new] = reactions_.try_emplace(MemoTable::pair(from, message), kNoAnswer);
  if (!is_new) return known->second;
  Model& model = automata_.model();
  const std::uint64_t effort_before = model.effort_of_this_thread();
  if (const std::optional<LocalId> next = model.receive(from, message)) {
    const Status status = model.local(*next).status;
    if (status == Status::Waiting) known->second = *next;
    if (status == Status::Failed) known->second = kAnyFailure;
  }
  work_ += kWorkPerReaction + model.effort_of_this_thread() - effort_before;
  return known->second;
}

}  // namespace plateau::engine
