#include "frontend/automata/topics.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "frontend/analyse/footprint.h"
#include "frontend/interpret/handlers.h"

namespace plateau::frontend {
namespace {

constexpr std::uint64_t kWorkPerInstruction = 4;
constexpr std::size_t kMostTouches = 2048;

struct MessageTouch {
  std::size_t message;  // Its place among those given.
  Touch touch;
};

// Nothing unless all the messages leave the spec in the state that it waits in.
std::optional<std::vector<MessageTouch>> touches_of(Automata& automata, engine::LocalId start,
                                                    std::span<const engine::MessageId> messages) {
  const Code& code = automata.code();
  MachineState state;
  automata.decoder(automata.stored(start)).control(code, state);
  if (next_op(code, state) != Op::Wait) return std::nullopt;
  std::vector<MessageTouch> all;
  std::uint64_t work = 0;
  bool stays = true;
  // The order of the messages differs between runs, and the work must not.
  for (std::size_t place = 0; place < messages.size(); ++place) {
    const Automata::Message message = automata.message(messages[place]);
    const Reaction handler = reaction(code, state, message.event);
    if (handler.kind == Reaction::Kind::Ignore) continue;
    std::optional<std::vector<Touch>> touches;
    if (handler.kind == Reaction::Kind::Run)
      touches = find_footprint(code, handler.target, message.payload, work);
    stays = stays && touches;
    if (!touches) continue;
    for (Touch& touch : *touches) all.push_back({place, std::move(touch)});
  }
  Automata::effort_of_this_thread() += kWorkPerInstruction * work;
  if (!stays || all.size() > kMostTouches) return std::nullopt;
  return all;
}

// Narrowed keys may differ where the keys that they stand for do not. A run that has both at once
// would show that, but the search may now leave that run out.
bool overlap(const Touch& written, const Touch& other, Condenser* rules) {
  if (written.variable != other.variable) return false;
  if (!written.key || !other.key) return true;
  if (rules != nullptr && rules->is_watching())
    rules->equate(*other.key, *written.key, other.address);
  return compare(*written.key, *other.key) == 0;
}

}  // namespace

std::vector<engine::Topic> find_topics(Automata& automata, Condenser* rules, engine::LocalId start,
                                       std::span<const engine::MessageId> messages) {
  // These rules rest on the order of real runs, and tie the entries of a map together.
  if (rules != nullptr && rules->may_stop_growth()) return {};
  const std::optional<std::vector<MessageTouch>> touches = touches_of(automata, start, messages);
  // Messages that no run repeats could lead to states that no run enters, or into an endless loop.
  if (!touches) return {};

  std::vector<std::size_t> topic_of(messages.size());
  std::iota(topic_of.begin(), topic_of.end(), 0);
  for (const MessageTouch& written : *touches) {
    if (!written.touch.writes) continue;
    Automata::effort_of_this_thread() += touches->size();
    for (const MessageTouch& other : *touches) {
      const std::size_t kept = topic_of[written.message];
      const std::size_t joined = topic_of[other.message];
      if (overlap(written.touch, other.touch, rules) && kept != joined)
        std::ranges::replace(topic_of, joined, kept);
    }
  }
  std::vector<engine::Topic> topics(messages.size());
  for (std::size_t place = 0; place < messages.size(); ++place)
    topics[topic_of[place]].push_back(messages[place]);
  std::erase_if(topics, [](const engine::Topic& topic) { return topic.empty(); });
  return topics;
}

}  // namespace plateau::frontend
