// Seeded draws that are the same with every standard library, which <random>'s distributions are
// not.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <random>
#include <utility>
#include <vector>

namespace plateau::reference {

class Random {
 public:
  explicit Random(std::uint64_t seed) : bits_(seed) {}

  int below(int count) { return static_cast<int>(bits_() % static_cast<std::uint64_t>(count)); }
  int between(int low, int high) { return low + below(high - low + 1); }
  bool percent(int chance) { return below(100) < chance; }
  int one_of(const std::vector<int>& items) { return items[bits_() % items.size()]; }

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[bits_() % left]);
    }
  }

  // An index into the weights, each with a chance in proportion to its weight.
  int weighted(std::initializer_list<int> weights) {
    int total = 0;
    for (const int weight : weights) total += weight;
    int index = 0;
    int rest = below(total);
    for (const int weight : weights) {
      rest -= weight;
      if (rest < 0) break;
      ++index;
    }
    return index;
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace plateau::reference
