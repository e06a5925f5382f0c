#include "abstraction/bulk/attempt.h"

#include <algorithm>

namespace plateau::abstraction::bulk {
namespace {

// Finds the states in which no machine need be able to move.
class EndFinder {
 public:
  enum class End : std::uint8_t { None, Harmless, Bad };

  EndFinder(const diagram::Forest& forest, const Network& network)
      : forest_(forest), network_(network) {}

  // Among the tuples of a node with that many levels.
  End worst(diagram::Level levels, diagram::Node node) {
    if (levels == 0) return End::Harmless;
    if (const auto found = known_.find(node); found != known_.end()) return found->second;
    const diagram::Level level = levels - 1;
    End result = End::None;
    for (const diagram::Edge& edge : forest_.edges(node)) {
      if (!network_.may_rest(level, edge.value)) continue;
      const End below = worst(level, edge.child);
      if (below == End::None) continue;
      result = std::max(result, network_.must_not_end(level, edge.value) ? End::Bad : below);
    }
    return known_[node] = result;
  }

 private:
  const diagram::Forest& forest_;
  const Network& network_;
  absl::flat_hash_map<diagram::Node, End> known_;
};

}  // namespace

Attempt::Attempt(engine::Automata& automata, Channels& channels)
    : automata_(automata), channels_(channels) {
  for (engine::Slot slot = 0; slot < automata.starts().size(); ++slot) {
    knowledge_.machines.push_back(slot);
  }
  for (Channel& channel : channels.all()) {
    channel.guessed_count = channel.guessed_order = false;
    channel.messages = 0;
  }
}

std::optional<Outcome> Attempt::advance(std::uint64_t allowance) {
  if (!round_) round_.emplace(automata_, channels_, knowledge_);
  try {
    diagram::Saturation& saturation = round_->saturation;
    if (const auto reached = saturation.run(saturation.work() + allowance)) {
      return conclude(*reached);
    }
  } catch (const Outdated&) {
    end_round();
  } catch (const Trouble& trouble) {
    return Outcome{.kind = trouble.is_runaway ? Outcome::Kind::Runaway : Outcome::Kind::Failure,
                   .suspects = knowledge_.causes.suspects(trouble.place),
                   .type = automata_[trouble.place.first].info().type};
  }
  return std::nullopt;
}

std::optional<Outcome> Attempt::conclude(diagram::Node reached) {
  const diagram::Forest& forest = round_->saturation.forest();
  const auto levels = static_cast<diagram::Level>(knowledge_.machines.size());
  if (EndFinder(forest, round_->network).worst(levels, reached) == EndFinder::End::Bad) {
    return Outcome{.kind = Outcome::Kind::BadEnd};
  }
  if (!round_->network.has_missed_messages()) return Outcome{.states = forest.count(reached)};
  end_round();
  return std::nullopt;
}

void Attempt::end_round() {
  ended_work_ = work();
  round_.reset();
}

std::size_t Attempt::bytes() const {
  return round_ ? round_->network.bytes() + round_->saturation.bytes() : 0;
}

}  // namespace plateau::abstraction::bulk
