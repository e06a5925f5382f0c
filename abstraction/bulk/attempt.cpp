#include "abstraction/bulk/attempt.h"

#include "abstraction/bulk/ends.h"

namespace plateau::abstraction::bulk {

Attempt::Attempt(engine::Automata& automata, Channels& channels, Scout& scout)
    : automata_(automata), channels_(channels), scout_(scout) {
  for (engine::Slot slot = 0; slot < automata.starts().size(); ++slot) {
    knowledge_.machines.push_back(slot);
  }
  for (Channel& channel : channels.all()) {
    channel.guessed_count = channel.guessed_order = false;
    channel.messages = 0;
  }
}

std::optional<Outcome> Attempt::advance(std::uint64_t allowance) {
  std::optional<Outcome> outcome =
      cooling_ ? advance_on_liveness(allowance) : advance_on_safety(allowance);
  if (round_) round_->network.settle_work();
  return outcome;
}

std::optional<Outcome> Attempt::advance_on_safety(std::uint64_t allowance) {
  if (!round_) start_round();
  try {
    diagram::Saturation& saturation = round_->saturation;
    if (const auto reached = saturation.run(saturation.work() + allowance)) {
      return conclude(*reached);
    }
    if (const std::optional<std::string> type = round_->network.crowded_type()) {
      return Outcome{.kind = Outcome::Kind::Crowded, .types = {*type}};
    }
  } catch (const Outdated&) {
    end_round();
    scout_.explore((work() - before_round_) / 4);
  } catch (const Trouble& trouble) {
    return Outcome{.kind = trouble.is_runaway ? Outcome::Kind::Runaway : Outcome::Kind::Failure,
                   .suspects = knowledge_.causes.suspects(trouble.place),
                   .types = {automata_[trouble.place.first].info().type}};
  }
  return std::nullopt;
}

std::optional<Outcome> Attempt::conclude(diagram::Node reached) {
  const diagram::Forest& forest = round_->saturation.forest();
  if (may_end_badly(forest, reached, round_->network.levels())) {
    return Outcome{.kind = Outcome::Kind::BadEnd, .types = round_->network.obliged_types()};
  }
  reached_ = reached;
  if (!round_->network.has_missed_messages()) return Outcome{.states = forest.count(reached)};
  end_round();
  return std::nullopt;
}

void Attempt::turn_to_liveness() {
  cooling_.emplace(automata_, round_->network, knowledge_, round_->saturation.forest(), reached_);
}

std::optional<Outcome> Attempt::advance_on_liveness(std::uint64_t allowance) {
  const std::optional<bool> is_live = cooling_->advance(allowance);
  if (!is_live) return std::nullopt;
  return Outcome{.kind = *is_live ? Outcome::Kind::Live : Outcome::Kind::NotShownLive,
                 .types = cooling_->types()};
}

void Attempt::start_round() {
  for (const engine::Slot slot : scout_.machines()) knowledge_.meet(slot);
  before_round_ = work();
  round_.emplace(automata_, channels_, knowledge_);
}

void Attempt::end_round() {
  ended_work_ = work() - knowledge_.work;
  round_.reset();
}

std::size_t Attempt::bytes() const {
  if (!round_) return 0;
  return round_->network.bytes() + round_->saturation.bytes() + (cooling_ ? cooling_->bytes() : 0);
}

}  // namespace plateau::abstraction::bulk
