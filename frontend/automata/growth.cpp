#include "frontend/automata/growth.h"

#include <algorithm>
#include <functional>
#include <map>
#include <tuple>
#include <unordered_set>

#include "frontend/automata/reports.h"

namespace plateau::frontend {
namespace {

constexpr std::uint32_t kSamples = 20'000;
constexpr std::uint64_t kSampledParts = 5'000'000;  // Of all the values in one half.
constexpr std::uint64_t kManyValues = 16;
constexpr std::uint64_t kSeveralValues = 4;
constexpr std::size_t kMaxOfEachSort = 5;

// Ids are given in order of discovery. What grows has values in the later half that are not in the
// earlier one; what merely has many values has shown nearly all of them by then.
class Tallies {
 public:
  // `take` counts the values of one id, and answers how large they were.
  void sample(std::uint32_t count, const std::function<std::uint64_t(std::uint32_t)>& take) {
    const std::uint32_t half = count / 2;
    for (const bool late : {false, true}) {
      is_late_ = late;
      const std::uint64_t size = late ? count - half : half;
      std::uint64_t parts = 0;
      for (std::uint64_t i = 0; i < std::min<std::uint64_t>(size, kSamples); ++i) {
        // A large prime stride falls in step with no pattern, and spreads even a few samples.
        parts += take(static_cast<std::uint32_t>((late ? half : 0) + i * kStride % size));
        if (parts > kSampledParts) break;
      }
    }
  }

  void count(GrowthKind kind, const std::string& name, Position position, const Value& value) {
    Tally& tally = tallies_[{kind, name, position}];
    bytes_.clear();
    put_value(bytes_, value);
    if (tally.values.insert(std::hash<std::string>{}(bytes_)).second && is_late_) {
      ++tally.late_values;
    }
  }

  void report(const Code& code, std::vector<Growth>& found) const {
    for (const auto& [key, tally] : tallies_) {
      const auto& [kind, name, position] = key;
      const std::uint64_t values = tally.values.size();
      if (values < kManyValues || tally.late_values * kLateShare < values) continue;
      const std::string subject = kind == GrowthKind::Payload ? "the payload of " + name : name;
      found.push_back(
          {kind, name, code.place(position), values,
           subject + " keeps taking new values (at least " + std::to_string(values) + " so far)"});
    }
  }

 private:
  static constexpr std::uint64_t kStride = 2'654'435'761;
  static constexpr std::uint64_t kLateShare = 20;

  struct Tally {
    std::unordered_set<std::size_t> values;
    std::uint64_t late_values = 0;
  };

  std::map<std::tuple<GrowthKind, std::string, Position>, Tally> tallies_;
  std::string bytes_;
  bool is_late_ = false;
};

void find_growing_values(const Automata& automata, std::vector<Growth>& found) {
  const Code& code = automata.code();
  Tallies tallies;
  tallies.sample(automata.local_count(), [&](engine::LocalId id) {
    const MachineState state = automata.decoder(automata.stored(id)).state(code);
    std::uint64_t parts = 0;
    for (const NamedValue& named : named_values(code, state)) {
      std::string name = machine_of(code, state).type + '.';
      if (named.function != nullptr) name += named.function->name + '.';
      tallies.count(GrowthKind::Variable, name + named.declaration->name,
                    named.declaration->position, *named.value);
      parts += named.value->weight();
    }
    return parts;
  });
  tallies.sample(automata.message_count(), [&](engine::MessageId id) {
    const Automata::Message message = automata.message(id);
    const Event& event = code.events[message.event];
    tallies.count(GrowthKind::Payload, event.name, event.position, message.payload);
    return message.payload.weight();
  });
  tallies.report(code, found);
}

void find_wide_choices(const Automata& automata, std::uint64_t least_width,
                       std::vector<Growth>& found) {
  const Code& code = automata.code();
  for (Address address = 0; address < code.instructions.size(); ++address) {
    const std::uint32_t width = automata.coverage().widest_choice(address);
    if (width < least_width) continue;
    const std::string& type = code.machine_at(address).type;
    found.push_back({GrowthKind::Choice, type, code.place(code.instructions[address].position),
                     width, type + " chooses among " + std::to_string(width) + " values"});
  }
}

void find_busy_creations(const Automata& automata, std::vector<Growth>& found) {
  const Code& code = automata.code();
  const Identities& identities = automata.identities();
  std::map<Address, std::uint64_t> counts;
  for (auto id = static_cast<std::uint32_t>(code.roots.size()); id < identities.size(); ++id) {
    ++counts[identities[id].creation];
  }
  for (const auto& [address, count] : counts) {
    if (count < kManyValues) continue;
    const Instruction& creation = code.instructions[address];
    const std::string& type = code.machines[creation.detail].type;
    found.push_back({GrowthKind::Creation, type, code.place(creation.position), count,
                     type + " machines keep being created (" + std::to_string(count) + " so far)"});
  }
}

}  // namespace

std::vector<Growth> find_growth(const Automata& automata) {
  std::vector<Growth> found;
  find_growing_values(automata, found);
  // Narrow choices multiply, so they too are suspects once some value grows.
  find_wide_choices(automata, found.empty() ? kManyValues : kSeveralValues, found);
  find_busy_creations(automata, found);
  std::stable_sort(found.begin(), found.end(), [](const Growth& left, const Growth& right) {
    return left.values > right.values;
  });
  // A choice or a creation is a cause, so its many effects must not crowd it out.
  std::size_t values = 0;
  std::size_t causes = 0;
  std::vector<Growth> worst;
  for (Growth& growth : found) {
    const bool is_cause = growth.kind == GrowthKind::Choice || growth.kind == GrowthKind::Creation;
    if (++(is_cause ? causes : values) <= kMaxOfEachSort) {
      worst.push_back(std::move(growth));
    }
  }
  return worst;
}

}  // namespace plateau::frontend
