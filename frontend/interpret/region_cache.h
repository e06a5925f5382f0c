// One thread's memory of what regions did with their inputs, in a few megabytes, and of whether
// asking it has paid. No result may depend on what it holds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace plateau::frontend {

// In units of work. A region that keeps missing is left alone for a while, so that it loses a few
// per cent at most.
class RegionAccount {
 public:
  bool is_due() {
    if (pause_ == 0) return true;
    --pause_;
    return false;
  }
  void note_hit(std::size_t slots, std::uint64_t work) { settle(work, cost(slots), work); }
  void note_miss(std::size_t slots, std::uint64_t work) {
    settle(work / kLossShare, 3 * cost(slots), work);
  }

 private:
  static constexpr std::int64_t kAdvance = 20'000;
  static constexpr std::uint64_t kLossShare = 32;

  static std::uint64_t cost(std::size_t slots) { return 12 + 2 * slots; }
  void settle(std::uint64_t gain, std::uint64_t loss, std::uint64_t work);

  std::int64_t credit_ = kAdvance;
  std::uint64_t pause_ = 0;
};

class RegionCache {
 public:
  static RegionCache& of_thread();

  // Regions may share one.
  RegionAccount& account(std::uint64_t region) { return accounts_[region % kAccounts]; }

  // Good until the next store().
  std::optional<std::string_view> find(std::string_view key) const;
  void store(std::string_view key, std::string_view outcome);

 private:
  static constexpr std::size_t kAccounts = 1 << 12;
  static constexpr std::size_t kPlaces = 1 << 16;
  static constexpr std::size_t kMostBytes = 2 << 20;

  struct Place {
    std::uint32_t hash = 0;
    std::uint32_t offset = 0;
    std::uint16_t key_size = 0;
    std::uint16_t outcome_size = 0;
  };

  std::vector<RegionAccount> accounts_{kAccounts};
  std::vector<Place> places_{kPlaces};
  std::string bytes_;
};

}  // namespace plateau::frontend
