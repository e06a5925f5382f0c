#include "abstraction/explain/candidates.h"

#include <algorithm>
#include <map>
#include <utility>

namespace plateau::abstraction {
namespace {

using engine::EventId;

std::vector<EventId> events_of(engine::Model& model, const Word& word) {
  std::vector<EventId> events;
  events.reserve(word.size());
  for (const MessageId message : word) events.push_back(model.message(message).event);
  return events;
}

// What the explored queues of all machines of one type have held.
struct EventCensus {
  EventCensus(const engine::System& system, const std::string& type) {
    for (const engine::Automaton* machine : system.automata.order()) {
      if (machine->info().type != type) continue;
      const engine::QueueTable& queues = system.queues[machine->slot()];
      for (engine::QueueIndex queue = 0; queue < queues.size(); ++queue) {
        count(events_of(system.automata.model(), queues.word(queue)));
      }
    }
  }

  // Every tail of a queue is a queue of the table, so looking at heads is enough.
  void count(const std::vector<EventId>& events) {
    if (events.empty()) return;
    std::size_t& highest = most[events[0]];
    highest = std::max<std::size_t>(highest, std::count(events.begin(), events.end(), events[0]));
    for (std::size_t later = 1; later < events.size(); ++later) {
      if (later == 1 || events[later] != events[later - 1])
        orders.emplace(events[0], events[later]);
    }
  }

  std::map<EventId, std::size_t> most;
  std::set<std::pair<EventId, EventId>> orders;
};

std::optional<std::string> formula_against(const DequeueCase& outcome,
                                           const std::vector<EventId>& queue, EventCensus& census,
                                           engine::Model& model, std::uint32_t bound) {
  if (!outcome.recurs_after) return std::nullopt;
  const EventId event = queue[*outcome.leaving];
  const std::size_t most = census.most[event];
  const std::size_t kept = std::count(queue.begin(), queue.end(), event);
  // A count that reaches the bound may be an effect of the bound.
  const bool is_capped = most < bound;
  if (is_capped && kept >= most) return at_most(model.event_name(event), most);
  for (std::size_t index = *outcome.leaving + 1; index <= *outcome.recurs_after; ++index) {
    if (!census.orders.contains({queue[index], event})) {
      return never_followed(model.event_name(queue[index]), model.event_name(event));
    }
  }
  return is_capped ? std::optional(at_most(model.event_name(event), most)) : std::nullopt;
}

}  // namespace

std::vector<std::string> candidate_invariants(const std::set<SpuriousDequeue>& dequeues,
                                              const Projection& projection,
                                              const engine::Search& concrete) {
  engine::Model& model = concrete.system().automata.model();
  std::map<std::string, EventCensus> censuses;
  std::set<std::string> candidates;
  for (const SpuriousDequeue& dequeue : dequeues) {
    const engine::MachineInfo& owner = projection.system().automata[dequeue.owner].info();
    const engine::QueueTable& queues = projection.system().queues[dequeue.owner];
    const Word queue = queues.word(dequeue.queue);
    const Word rest = queues.word(dequeue.rest);
    EventCensus& census =
        censuses.try_emplace(owner.type, concrete.system(), owner.type).first->second;
    for (const DequeueCase& outcome :
         projection.transformer().alpha().dequeue(owner, queue, dequeue.position)) {
      if (outcome.result != rest) continue;
      if (const std::optional<std::string> formula =
              formula_against(outcome, events_of(model, queue), census, model, concrete.bound())) {
        candidates.insert(owner.type + ": " + *formula);
      }
    }
  }
  return {candidates.begin(), candidates.end()};
}

}  // namespace plateau::abstraction
