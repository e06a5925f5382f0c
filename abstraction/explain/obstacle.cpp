#include "abstraction/explain/obstacle.h"

#include <absl/hash/hash.h>
#include <absl/strings/str_cat.h>

#include <atomic>
#include <cstdlib>
#include <mutex>
#include <tuple>

#include "abstraction/explain/candidates.h"

namespace plateau::abstraction {
namespace {

using engine::Slot;
using Cells = std::vector<engine::Cell>;
using Lines = std::vector<std::string>;

// Abstract states as numbers and as text.
class StateViewer {
 public:
  explicit StateViewer(const Projection& projection)
      : projection_(projection), system_(projection.system()) {}

  Cells cells(engine::Key state) const {
    Cells values(system_.automata.order().size());
    projection_.store().codec().decode(state, values);
    return values;
  }

  std::uint64_t messages(const Cells& state) const {
    std::uint64_t total = 0;
    for (Slot slot = 0; slot < state.size(); ++slot) total += length(state, slot);
    return total;
  }

  // Local states weigh most: the user wants to see the same situation with another queue.
  std::uint64_t distance(const Cells& first, const Cells& second) const {
    constexpr std::uint64_t kPerLocal = 10'000;
    constexpr std::uint64_t kPerQueue = 100;
    std::uint64_t total = 0;
    for (Slot slot = 0; slot < first.size(); ++slot) {
      if (first[slot].local != second[slot].local) total += kPerLocal;
      if (first[slot].queue != second[slot].queue) {
        total += kPerQueue + std::abs(length(first, slot) - length(second, slot));
      }
    }
    return total;
  }

  std::string queue(Slot slot, engine::QueueIndex index) const {
    const Word word = system_.queues[slot].word(index);
    const std::size_t prefix = projection_.transformer().alpha().prefix();
    std::string text = "[";
    for (std::size_t position = 0; position < word.size(); ++position) {
      if (position > 0) text += position == prefix ? " | " : ", ";
      text += model().describe_message(word[position]);
    }
    return text + "]";
  }

  std::string local(Slot slot, engine::LocalIndex index) const {
    if (index == engine::kNotCreated) return "not created";
    return model().describe_local(system_.automata[slot].id_of(index));
  }

  Lines lines(const Cells& state) const {
    Lines result;
    for (const engine::Automaton* machine : system_.automata.order()) {
      const Slot slot = machine->slot();
      if (slot >= state.size() || state[slot].local == engine::kNotCreated) {
        continue;
      }
      std::string& line =
          result.emplace_back(machine->info().name + ' ' + local(slot, state[slot].local));
      if (!machine->info().is_monitor) line += "; queue " + queue(slot, state[slot].queue);
    }
    return result;
  }

  Lines differences(const Cells& spurious, const Cells& reached) const {
    Lines result;
    for (const engine::Automaton* machine : system_.automata.order()) {
      const Slot slot = machine->slot();
      if (slot >= spurious.size()) continue;
      const std::string& name = machine->info().name;
      const engine::Cell has = spurious[slot];
      const engine::Cell had = reached[slot];
      if (local(slot, has.local) != local(slot, had.local)) {
        result.push_back(absl::StrCat(name, " is ", local(slot, has.local), ", but was reached ",
                                      local(slot, had.local)));
      }
      if (queue(slot, has.queue) != queue(slot, had.queue)) {
        result.push_back(absl::StrCat(name, " has the queue ", queue(slot, has.queue),
                                      ", but was reached with ", queue(slot, had.queue)));
      }
    }
    return result;
  }

  // Among very many states, describing all that tie would take long, so a hash of the text goes
  // first. It is made of cached parts.
  std::uint64_t rank(std::uint64_t score, const Cells& state) const {
    constexpr std::uint64_t kManyStates = 50'000;
    if (projection_.store().size() <= kManyStates) return score;
    std::uint32_t hash = 0;
    for (Slot slot = 0; slot < state.size(); ++slot) {
      const engine::Cell cell = state[slot];
      hash += hash_of(2 * slot, cell.local, [&] { return local(slot, cell.local); }) *
              hash_of((2 * slot) + 1, cell.queue, [&] { return queue(slot, cell.queue); });
    }
    return (score << 32) | hash;
  }

  engine::Model& model() const { return system_.automata.model(); }

 private:
  std::int64_t length(const Cells& state, Slot slot) const {
    return system_.queues[slot][state[slot].queue].length;
  }

  template <class Describe>
  std::uint32_t hash_of(std::uint32_t part, std::uint32_t value, Describe&& describe) const {
    return hashes_.intern(engine::MemoTable::pair(part, value), [&] {
      const std::string text = system_.automata[part / 2].info().name + describe();
      return static_cast<std::uint32_t>(std::hash<std::string>{}(text) >> 33);
    });
  }

  const Projection& projection_;
  const engine::System& system_;
  mutable engine::MemoTable hashes_;
};

// The state with the least score, from many threads. Ties go by text, since ids differ by run.
class BestState {
 public:
  template <class Describe>
  void offer(std::uint64_t score, const Cells& state, Describe&& describe) {
    if (score > score_.load(std::memory_order_relaxed)) return;
    Lines lines = describe();
    const std::lock_guard lock(mutex_);
    if (score > score_ || (score == score_ && lines >= lines_)) return;
    score_ = score;
    state_ = state;
    lines_ = std::move(lines);
  }

  const Cells& state() const { return state_; }
  const Lines& lines() const { return lines_; }

 private:
  std::mutex mutex_;
  std::atomic<std::uint64_t> score_{UINT64_MAX};
  Cells state_;
  Lines lines_;
};

// The last dequeue after which a message recurs, or else the last.
const engine::Label* blamed_dequeue(std::span<const engine::Label> steps,
                                    const engine::System& system) {
  const engine::Label* blamed = nullptr;
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    if (step->move != nullptr) continue;
    const engine::QueueTable& queues = system.queues[step->machine->slot()];
    if (queues[step->rest].length == queues[step->queue].length) return &*step;
    if (blamed == nullptr) blamed = &*step;
  }
  return blamed;
}

void find_nearest(const Projection& projection, const Cells& spurious, BestState& nearest) {
  const StateViewer viewer(projection);
  projection.store().for_each_run([&](std::span<const engine::Key> shard, std::size_t) {
    Cells state(spurious.size());
    for (const engine::Key key : shard) {
      projection.store().codec().decode(key, state);
      nearest.offer(viewer.rank(viewer.distance(spurious, state), state), state,
                    [&] { return viewer.lines(state); });
    }
  });
}

}  // namespace

std::optional<Obstacle> find_obstacle(Projection& projection, const engine::Search& concrete) {
  const StateViewer viewer(projection);
  engine::MemoTable noted;
  std::mutex dequeues_mutex;
  std::set<SpuriousDequeue> dequeues;
  BestState spurious;
  projection.find_escapes([&](engine::Key source, std::span<const engine::Label> steps) {
    const engine::Label* blamed = blamed_dequeue(steps, projection.system());
    if (blamed == nullptr) return;
    const engine::Label& step = *blamed;
    const Slot slot = step.machine->slot();
    Cells state = viewer.cells(source);
    for (const engine::Label& one : steps) apply(one, projection.system(), state);
    const engine::QueueIndex before = step.queue;
    const MessageId taken = projection.system().queues[slot].word(before)[step.position];
    // The step's line goes last, and is split off below.
    spurious.offer(viewer.rank(viewer.messages(state), state), state, [&] {
      Lines lines = viewer.lines(state);
      lines.push_back(step.machine->info().name + " takes " +
                      viewer.model().describe_message(taken) + " from " +
                      viewer.queue(slot, before) + ", which may leave " +
                      viewer.queue(slot, step.rest));
      return lines;
    });
    // Most escapes repeat a dequeue; a hash spares them the lock.
    noted.intern(absl::HashOf(slot, before, step.position, step.rest) | 1, [&] {
      const std::lock_guard lock(dequeues_mutex);
      dequeues.insert({slot, before, step.position, step.rest});
      return 0U;
    });
  });
  if (dequeues.empty()) return std::nullopt;

  BestState nearest;
  find_nearest(projection, spurious.state(), nearest);
  return Obstacle{
      .spurious_state{spurious.lines().begin(), spurious.lines().end() - 1},
      .dequeue = spurious.lines().back(),
      .nearest_state = nearest.lines(),
      .differences = viewer.differences(spurious.state(), nearest.state()),
      .candidate_invariants = candidate_invariants(dequeues, projection, concrete),
  };
}

}  // namespace plateau::abstraction
