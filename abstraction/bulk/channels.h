// How precisely queues are kept. A channel is one event in the queues of one type of machine.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "engine/model.h"

namespace plateau::abstraction::bulk {

enum class Rung : std::uint8_t {
  Ambient,  // Not in the state at all: what was ever sent may arrive at any time, or never.
  Bag,      // Counted, in no order.
  Ordered,  // The newest copies of each message are in order.
};

// A bag that many machines send to has a value for every combination of their messages. Spread over
// one wire for each sender, it is small, but its dequeues can no longer be taken at once.
enum class Spread : std::uint8_t { NotYet, Now, NoMore };

struct Precision {
  Rung rung = Rung::Ambient;
  std::uint32_t copies = 1;  // Of each message, that are counted or in order.
  Spread spread = Spread::NotYet;
};

enum class Aim : std::uint8_t { Safety, Liveness };

using ChannelIndex = std::uint32_t;

struct Channel {
  std::string type;
  Precision precision;
  // What the current attempt has seen.
  bool guessed_count = false;
  bool guessed_order = false;
  std::uint32_t messages = 0;  // The most that differ, to one machine.
};

inline bool can_spread(const Channel& channel) {
  return channel.precision.spread == Spread::NotYet && channel.precision.rung == Rung::Bag;
}

class Channels {
 public:
  explicit Channels(Precision first) : first_(first) {}

  ChannelIndex index_of(const std::string& type, engine::EventId event) {
    const auto [found, is_new] =
        indexes_.try_emplace({type, event}, static_cast<ChannelIndex>(channels_.size()));
    if (is_new) channels_.push_back({.type = type, .precision = first_});
    return found->second;
  }

  bool is_spread(const std::string& type) const {
    return first_.spread == Spread::Now ||
           std::any_of(channels_.begin(), channels_.end(), [&](const Channel& channel) {
             return channel.type == type && channel.precision.spread == Spread::Now;
           });
  }

  // How much the states keep of the average channel, from 0 to 300. The step from nothing to a bag
  // costs most.
  std::uint32_t fineness() const {
    const auto of = [](Precision precision) -> std::size_t {
      return precision.rung == Rung::Ambient ? 0 : precision.rung == Rung::Bag ? 200 : 300;
    };
    std::size_t total = of(first_);
    for (const Channel& channel : channels_) total += of(channel.precision);
    return static_cast<std::uint32_t>(total / (channels_.size() + 1));
  }

  Precision first() const { return first_; }
  Channel& operator[](ChannelIndex index) { return channels_[index]; }
  // In the order they were met.
  std::vector<Channel>& all() { return channels_; }

 private:
  Precision first_;
  std::vector<Channel> channels_;
  std::map<std::pair<std::string, engine::EventId>, ChannelIndex> indexes_;
};

}  // namespace plateau::abstraction::bulk
