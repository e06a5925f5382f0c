// The closure of the abstract system at one precision. It takes rounds: each is a saturation with
// the machines and ambient messages that the ones before it have met.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "abstraction/bulk/cooling_proof.h"
#include "abstraction/bulk/network.h"
#include "abstraction/bulk/scout.h"

namespace plateau::abstraction::bulk {

struct Outcome {
  enum class Kind : std::uint8_t {
    Closed,
    Failure,  // Of a machine, a monitor or an asserted limit.
    Runaway,
    BadEnd,  // A deadlock, or an end in a hot state.
    Crowded,
    Live,  // These two follow Closed, if liveness is asked for.
    NotShownLive,
  };

  Kind kind = Kind::Closed;
  std::uint64_t states = 0;              // If closed.
  std::vector<ChannelIndex> suspects{};  // Of a failure or runaway, the nearest first.
  // Of the machine that failed or is crowded, or of those that could have kept the run from ending
  // or cooled a monitor.
  std::vector<std::string> types{};
};

class Attempt {
 public:
  Attempt(engine::Automata& automata, Channels& channels, Scout& scout);

  // Works for about that long.
  std::optional<Outcome> advance(std::uint64_t allowance);
  // Once it has closed: from now on, advance() is about liveness.
  void turn_to_liveness();
  bool is_on_liveness() const { return cooling_.has_value(); }

  std::uint64_t work() const {
    return ended_work_ + (round_ ? round_->saturation.work() : knowledge_.work);
  }
  std::size_t bytes() const;

 private:
  struct Round {
    Round(engine::Automata& automata, Channels& channels, Knowledge& knowledge)
        : network(automata, channels, knowledge), saturation(network, network.first_state()) {}

    Network network;
    diagram::Saturation saturation;
  };

  std::optional<Outcome> advance_on_safety(std::uint64_t allowance);
  std::optional<Outcome> conclude(diagram::Node reached);
  std::optional<Outcome> advance_on_liveness(std::uint64_t allowance);
  void start_round();
  void end_round();

  engine::Automata& automata_;
  Channels& channels_;
  Scout& scout_;
  Knowledge knowledge_;
  std::optional<Round> round_;
  diagram::Node reached_ = diagram::kEmptySet;
  std::optional<CoolingProof> cooling_;
  std::uint64_t before_round_ = 0;
  std::uint64_t ended_work_ = 0;  // On the diagrams of earlier rounds.
};

}  // namespace plateau::abstraction::bulk
