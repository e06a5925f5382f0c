#include "frontend/automata/steady_growth.h"

#include <algorithm>
#include <map>
#include <random>
#include <string>
#include <tuple>

#include "frontend/automata/reports.h"
#include "frontend/simulate/execution.h"
#include "frontend/simulate/process.h"
#include "support/text/numbers.h"

namespace plateau::frontend {
namespace {

constexpr std::size_t kStepsPerSample = 7;
constexpr std::size_t kMostSamples = 600;
constexpr std::size_t kLeastSamples = 18;
constexpr std::uint64_t kMostRunWork = 4'000'000;  // Of all runs.
constexpr int kMostRuns = 64;
constexpr std::uint64_t kLeastSize = 16;
constexpr std::size_t kLeastRecords = 8;  // A few random values may rise by chance.
constexpr std::size_t kLongestQueue = 1000;

// The greatest number in a value, or the number of its parts.
std::uint64_t magnitude(const Value& value) {
  std::uint64_t greatest = value.weight();
  if (value.kind() == ValueKind::Int) {
    const auto bits = static_cast<std::uint64_t>(value.integer());
    return value.integer() < 0 ? 0 - bits : bits;
  }
  if (!value.is_compound()) return greatest;
  for (const Value& item : value.items()) greatest = std::max(greatest, magnitude(item));
  return greatest;
}

class RunSampler {
 public:
  explicit RunSampler(const Code& code) : code_(code) {}

  std::size_t samples() const { return samples_; }
  std::uint64_t work() const { return work_; }

  void sample(const Execution& run) {
    std::map<Address, std::uint64_t> created;
    for (std::size_t machine = 0; machine < run.machine_count(); ++machine) {
      const Process& process = run.process(machine);
      if (machine >= code_.roots.size()) ++created[process.state->self->creation];
      sample(process);
    }
    for (const auto& [address, count] : created) {
      const Instruction& creation = code_.instructions[address];
      note({GrowthKind::Creation, code_.machines[creation.detail].type, creation.position}, count);
    }
    ++samples_;
  }

  // What stayed greater in the last third of the run than in the middle of it, and there than ever
  // in its first sixth.
  std::vector<Growth> growth() const {
    std::vector<Growth> found;
    for (const auto& [subject, sizes] : sizes_) {
      const Span early = span(sizes, 0, 1);
      const Span middle = span(sizes, 2, 3);
      const Span late = span(sizes, 4, 6);
      if (late.is_empty() || middle.is_empty() || early.most >= middle.least ||
          middle.most >= late.least || count_records(sizes) < kLeastRecords) {
        continue;
      }
      const auto& [kind, name, position] = subject;
      found.push_back({kind, name, code_.place(position), late.most, describe(subject, late.most)});
    }
    return found;
  }

 private:
  using Subject = std::tuple<GrowthKind, std::string, Position>;
  using Sizes = std::map<std::size_t, std::uint64_t>;  // The greatest in each sample.

  struct Span {
    std::uint64_t least = UINT64_MAX;
    std::uint64_t most = 0;

    bool is_empty() const { return least > most; }
  };

  static std::size_t count_records(const Sizes& sizes) {
    std::size_t records = 0;
    std::uint64_t greatest = 0;
    for (const auto& [taken, size] : sizes) {
      records += size > greatest ? 1 : 0;
      greatest = std::max(greatest, size);
    }
    return records;
  }

  Span span(const Sizes& sizes, std::size_t first_sixth, std::size_t end_sixth) const {
    Span found;
    const auto end = sizes.lower_bound(samples_ * end_sixth / 6);
    for (auto one = sizes.lower_bound(samples_ * first_sixth / 6); one != end; ++one) {
      found = {std::min(found.least, one->second), std::max(found.most, one->second)};
    }
    return found;
  }

  std::string describe(const Subject& subject, std::uint64_t size) const {
    const auto& [kind, name, position] = subject;
    const std::string run = " all through a random run of " +
                            with_commas(samples_ * kStepsPerSample) + " steps, up to " +
                            with_commas(size);
    if (kind == GrowthKind::Creation) return name + " machines were created" + run;
    return (kind == GrowthKind::Payload ? "the payload of " + name : name) + " grew" + run;
  }

  void note(const Subject& subject, std::uint64_t size) {
    std::uint64_t& greatest = sizes_[subject][samples_];
    greatest = std::max(greatest, size);
  }

  void note(const Subject& subject, const Value& value) {
    work_ += 8 + value.weight();
    note(subject, magnitude(value));
  }

  void sample(const Process& process) {
    const MachineState& state = *process.state;
    for (const NamedValue& named : named_values(code_, state)) {
      std::string name = machine_of(code_, state).type + '.';
      if (named.function != nullptr) name += named.function->name + '.';
      note({GrowthKind::Variable, name + named.declaration->name, named.declaration->position},
           *named.value);
    }
    if (process.queue.empty()) return;
    const Event& event = code_.events[process.queue.back().event];
    note({GrowthKind::Payload, event.name, event.position}, process.queue.back().payload);
  }

  const Code& code_;
  std::map<Subject, Sizes> sizes_;
  std::size_t samples_ = 0;
  std::uint64_t work_ = 0;
};

// In runs that end, much grows towards a fixed goal. What has none gets further the longer they
// take.
class EndedRuns {
 public:
  std::vector<Growth> beyond_others(const std::vector<Growth>& grown) {
    std::vector<Growth> found;
    for (const Growth& one : grown) {
      const Growth& other = first_.try_emplace(one.name, one).first->second;
      const auto [least, most] = std::minmax(one.values, other.values);
      if (most >= kLeastSize && most >= 2 * least)
        found.push_back(most == one.values ? one : other);
    }
    return found;
  }

 private:
  std::map<std::string, Growth> first_;
};

}  // namespace

std::vector<Growth> find_steady_growth(const std::shared_ptr<const Code>& code) {
  std::mt19937 random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the report must repeat.
  const Chooser choose = [&](std::uint32_t width) {
    return static_cast<std::uint32_t>(random() % width);
  };
  Execution run(code);
  std::uint64_t sampling = 0;
  EndedRuns ended;
  for (int runs = 0; runs < kMostRuns && run.work() + sampling < kMostRunWork; ++runs) {
    RunSampler sampler(*code);
    run.restart();
    for (std::size_t steps = 1; !run.enabled().empty() && sampler.samples() < kMostSamples &&
                                run.work() + sampling + sampler.work() < kMostRunWork &&
                                run.longest_queue() < kLongestQueue;
         ++steps) {
      run.step(run.enabled()[random() % run.enabled().size()], choose);
      if (steps % kStepsPerSample == 0) sampler.sample(run);
    }
    sampling += sampler.work();
    const bool has_ended = run.enabled().empty() && (!run.error() || run.found_bug());
    if (sampler.samples() < kLeastSamples) continue;
    std::vector<Growth> found =
        has_ended ? ended.beyond_others(sampler.growth()) : sampler.growth();
    if (!found.empty()) return found;
  }
  return {};
}

}  // namespace plateau::frontend
