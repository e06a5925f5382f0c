// Long runs of the differential test. docs/testing.md describes the method.
#include <absl/strings/numbers.h>

#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

#include "tests/differential/compare/tally.h"
#include "tests/differential/compare/trial.h"
#include "tests/differential/reference/generator.h"
#include "tests/differential/reference/printer.h"
#include "tests/differential/reference/puzzle.h"

namespace plateau::compare {
namespace {

constexpr const char* kUsage =
    "usage: differential [--quick] programs|puzzles FIRST COUNT [WORK]   check these seeds\n"
    "       differential programs|puzzles SEED                           print one program\n";

using Family = reference::Program (*)(std::uint64_t seed);

constexpr std::uint64_t kUsualWork = 300'000;
constexpr std::uint64_t kQuickWork = 5'000;

// Shrinking takes a while, and one mistake tends to show in many programs.
constexpr std::size_t kProgramsShown = 3;

int run_seeds(Family family, std::uint64_t first, std::uint64_t count, std::uint64_t work,
              Depth depth) {
  Tally tally;
  for (std::uint64_t seed = first; seed - first < count; ++seed) {
    const reference::Program program = family(seed);
    const Trial trial = run_trial(program, seed, work, depth);
    tally.add(trial);
    if (trial.faults.empty()) continue;
    const Fault& fault = trial.faults.front();
    std::cout << "// seed " << seed << ", plateau check" << flags(fault.setting) << ": "
              << fault.cause << '\n'
              << std::flush;
    if (tally.faulty <= kProgramsShown) std::cout << print(shrink(program, fault.setting));
  }
  std::cout << describe(tally);
  return tally.faulty == 0 ? 0 : 1;
}

int refuse() {
  std::cerr << kUsage;
  return 2;
}

int run_command(std::vector<std::string> words) {
  const Depth depth = std::erase(words, "--quick") > 0 ? Depth::Quick : Depth::Thorough;
  if (words.size() < 2 || words.size() > 4) return refuse();
  if (words[0] != "programs" && words[0] != "puzzles") return refuse();
  const Family family = words[0] == "programs" ? reference::generate : reference::generate_puzzle;
  std::vector<std::uint64_t> numbers = {0, 0, depth == Depth::Quick ? kQuickWork : kUsualWork};
  for (std::size_t index = 1; index < words.size(); ++index) {
    if (!absl::SimpleAtoi(words[index], &numbers[index - 1])) return refuse();
  }
  if (words.size() > 2) return run_seeds(family, numbers[0], numbers[1], numbers[2], depth);
  std::cout << print(family(numbers[0]));
  return 0;
}

}  // namespace
}  // namespace plateau::compare

int main(int argc, char** argv) {
  return plateau::compare::run_command({argv + 1, argv + argc});
}
