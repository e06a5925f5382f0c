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
    "usage: differential programs|puzzles FIRST COUNT   check these seeds, and show each fault\n"
    "       differential programs|puzzles SEED          print one program\n";

using Family = reference::Program (*)(std::uint64_t seed);

constexpr std::uint64_t kWork = 300'000;  // For one check.

// Shrinking takes a while, and one mistake tends to show in many programs.
constexpr std::size_t kProgramsShown = 3;

int run_seeds(Family family, std::uint64_t first, std::uint64_t count) {
  Tally tally;
  for (std::uint64_t seed = first; seed - first < count; ++seed) {
    const reference::Program program = family(seed);
    const Trial trial = run_trial(program, seed, kWork);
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

int run_command(const std::vector<std::string>& words) {
  std::uint64_t seed = 0;
  std::uint64_t count = 0;
  if (words.size() >= 2 && (words[0] == "programs" || words[0] == "puzzles") &&
      absl::SimpleAtoi(words[1], &seed)) {
    const Family family = words[0] == "programs" ? reference::generate : reference::generate_puzzle;
    if (words.size() == 3 && absl::SimpleAtoi(words[2], &count))
      return run_seeds(family, seed, count);
    if (words.size() == 2) {
      std::cout << print(family(seed));
      return 0;
    }
  }
  std::cerr << kUsage;
  return 2;
}

}  // namespace
}  // namespace plateau::compare

int main(int argc, char** argv) {
  return plateau::compare::run_command({argv + 1, argv + argc});
}
