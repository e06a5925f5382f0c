
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "abstraction/provers/modular_check.h"
#include "abstraction/terms/options.h"
#include "abstraction/terms/result.h"
#include "checker/effort/portfolio.h"
#include "checker/tactics/closure.h"
#include "engine/search/exploration.h"
#include "qutl/formula.h"
#include "tests/engine/table_model.h"

namespace plateau::abstraction {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using testing::TableModel;

Options algorithm_1(std::optional<std::uint32_t> prefix) {
  return {.max_bound = 12,
          .prefix = prefix,
          .prover = Prover::Convergence,
          .reduce = false,
          .infer = false};
}

Options with_invariants(Options options, const std::vector<std::string>& formulas) {
  const std::vector<std::string> events = {"Prime", "Done", "Ping"};
  for (const std::string& text : formulas) {
    auto formula = std::get<qutl::Formula>(qutl::Formula::parse(text, events));
    options.invariants.push_back({"Receiver", std::make_shared<qutl::Formula>(formula), text});
  }
  return options;
}

Result check(TableModel model, const Options& options,
             const checker::Portfolio::Listener& listener = {}) {
  engine::Budget budget;
  checker::Portfolio portfolio(model, options, budget, listener);
  if (!options.bound && options.prover != Prover::Convergence)
    portfolio.add(checker::closure_tactic(model, options, portfolio.pace()));
  while (portfolio.advance()) {
  }
  return portfolio.result();
}

std::vector<std::uint64_t> abstract_counts(const Result& result, std::size_t rounds) {
  std::vector<std::uint64_t> counts;
  counts.reserve(rounds);
  for (std::size_t index = 0; index < rounds; ++index) {
    counts.push_back(result.rounds.at(index).abstract_states.value());
  }
  return counts;
}

TEST(Convergence, NeverPassesOnThePingFloodBelowPrefixFour) {
  for (std::uint32_t prefix = 0; prefix < 4; ++prefix) {
    const Result result = check(testing::ping_flood(), algorithm_1(prefix));
    EXPECT_EQ(result.verdict, Verdict::Bounded);
    EXPECT_EQ(result.ending, Ending::BoundReached);
    EXPECT_EQ(result.bound, 12);
    if (prefix == 0) {
      EXPECT_THAT(abstract_counts(result, 7), ElementsAre(2, 3, 4, 9, 10, 10, 10));
    }
  }
}

TEST(Convergence, PassesOnThePingFloodAtBoundSixWithPrefixFour) {
  const Result fixed = check(testing::ping_flood(), algorithm_1(4));
  EXPECT_THAT(abstract_counts(fixed, 6), ElementsAre(2, 3, 4, 19, 24, 24));
  for (const Result& result : {fixed, check(testing::ping_flood(), algorithm_1(std::nullopt))}) {
    EXPECT_EQ(result.verdict, Verdict::Safe);
    EXPECT_EQ(result.proof, Proof::Convergence);
    EXPECT_EQ(result.bound, 6);
    EXPECT_EQ(result.prefix, 4);
    EXPECT_EQ(result.states, 29);
  }
}

TEST(Inference, ProvesThePingFloodAtPrefixZeroWithEitherProver) {
  for (const Prover prover : {Prover::Convergence, Prover::Closure}) {
    const Result result = check(testing::ping_flood(),
                                {.max_bound = 12, .prefix = 0, .prover = prover, .reduce = false});
    EXPECT_EQ(result.verdict, Verdict::Safe);
    EXPECT_EQ(result.proof, prover == Prover::Closure ? Proof::Closure : Proof::Convergence);
    EXPECT_THAT(result.inferred_invariants, Contains("Receiver: #Done <= 1"));
  }
}

TEST(Closure, AnAbstractErrorIsNoBug) {
  Options options = algorithm_1(0);
  options.prover = Prover::Closure;
  EXPECT_EQ(check(testing::ping_flood(), options).verdict, Verdict::Bounded);
  options.prefix.reset();
  EXPECT_EQ(check(testing::ping_flood(), options).verdict, Verdict::Safe);
}

// Sinks that never dequeue, each flooded with six events: far too many abstract states to list.
// The judge comes to `last` only under a bound of 4.
TableModel clogged_queues(engine::Status last) {
  TableModel model;
  std::vector<engine::MessageId> events;
  for (const char* name : {"A", "B", "C", "D", "E", "F"}) events.push_back(model.add_event(name));
  for (engine::MachineId pair = 0; pair < 3; ++pair) {
    model.add_machine("Source" + std::to_string(pair), model.flooding((2 * pair) + 1, events));
    model.add_machine("Sink" + std::to_string(pair), model.waiting());
  }
  const engine::LocalId judging = model.waiting();
  model.add_reaction(judging, events[0], model.add_state(last));
  model.add_machine("Judge", judging);
  model.add_machine(
      "Witness", model.sending(6, {events[1], events[1], events[1], events[0]}, model.waiting()));
  return model;
}

TEST(Closure, EndsEarlyOnlyIfNoMachineCanFailFromItsFrontier) {
  const auto verdict = [](engine::Status last) {
    return check(clogged_queues(last), {.prover = Prover::Closure},
                 [](const checker::Progress& progress) { return progress.work < 3'000'000; })
        .verdict;
  };
  EXPECT_EQ(verdict(engine::Status::Waiting), Verdict::Safe);
  EXPECT_EQ(verdict(engine::Status::Failed), Verdict::Bounded);
}

// Two machines each walk down a chain of states. Returns how far the check has followed each.
std::vector<int> depths_asked(engine::Status last, std::uint64_t max_questions) {
  TableModel model;
  std::vector<std::vector<engine::LocalId>> chains(2);
  for (std::vector<engine::LocalId>& chain : chains) {
    engine::LocalId next = model.add_state(last);
    for (int step = 0; step < 10; ++step) {
      chain.push_back(model.running());
      model.add_step(chain.back(), {.next = std::exchange(next, chain.back())});
    }
    model.add_machine("Walker" + std::to_string(next), next);
  }
  engine::Budget budget;
  engine::Pace pace{budget};
  const engine::Exploration exploration(model, {}, pace);
  EXPECT_FALSE(is_harmless_from_frontier(exploration.search(), max_questions));
  std::vector<int> depths;
  for (const std::vector<engine::LocalId>& chain : chains) {
    int& depth = depths.emplace_back();
    for (const engine::LocalId state : chain) depth += model.was_asked(state) ? 1 : 0;
  }
  return depths;
}

TEST(Closure, WhatAFailedEarlyEndAsksDoesNotDependOnTheNumberingOfMachines) {
  EXPECT_THAT(depths_asked(engine::Status::Failed, 100), ElementsAre(10, 10));
  EXPECT_THAT(depths_asked(engine::Status::Waiting, 7), ElementsAre(3, 3));
}

TEST(Invariants, ThePapersIsTooWeakAndAStrongerOneIsProved) {
  const auto verdict = [](const std::string& formula) {
    return check(testing::ping_flood(), with_invariants(algorithm_1(0), {formula})).verdict;
  };
  EXPECT_EQ(verdict("G(Done => G !Prime)"), Verdict::Bounded);
  EXPECT_EQ(verdict("#Done <= 1 && G(Ping => G Ping)"), Verdict::Safe);
}

TEST(Invariants, OneThatIsNotInductiveIsNamedAsAssumed) {
  const Result result =
      check(testing::ping_flood(),
            with_invariants(algorithm_1(0), {"#Done <= 1 && G(Ping => G Ping)", "#Prime <= 3"}));
  EXPECT_EQ(result.verdict, Verdict::Conditional);
  EXPECT_THAT(result.assumed_invariants, ElementsAre(1));
}

TEST(Invariants, OneThatBreaksAfterThePlateauIsBlamed) {
  const Result result =
      check(testing::ping_flood(),
            with_invariants(algorithm_1(0), {"#Done <= 1 && G(Ping => G Ping)", "#Ping <= 8"}));
  EXPECT_EQ(result.verdict, Verdict::Unsafe);
  EXPECT_EQ(result.bound, 9);
  EXPECT_EQ(result.counterexample.value().broken_invariant, 1);
}

TEST(Obstacle, ShowsTheSpuriousDequeueAndCandidatesThatCompleteTheProof) {
  const Obstacle obstacle = check(testing::ping_flood(), algorithm_1(0)).obstacle.value();
  EXPECT_EQ(obstacle.dequeue,
            "Receiver takes Prime from [Prime, Ping], which may leave [Ping, Prime]");
  EXPECT_THAT(
      obstacle.differences,
      ElementsAre("Receiver has the queue [Ping, Prime], but was reached with [Prime, Ping]"));
  EXPECT_THAT(obstacle.spurious_state, Contains("Receiver in state 6; queue [Ping, Prime]"));
  std::vector<std::string> formulas;
  formulas.reserve(obstacle.candidate_invariants.size());
  for (const std::string& candidate : obstacle.candidate_invariants) {
    formulas.push_back(candidate.substr(candidate.find(':') + 1));
  }
  const Result result = check(testing::ping_flood(), with_invariants(algorithm_1(0), formulas));
  EXPECT_EQ(result.verdict, Verdict::Safe);
}

TEST(Verify, NoProverForgetsADeclaredCountOrSize) {
  for (const Prover prover : {Prover::Auto, Prover::Convergence, Prover::Closure}) {
    for (const bool on_event : {true, false}) {
      TableModel model;
      const std::optional limit = engine::CountLimit{10, true};
      const auto tick = model.add_event("Tick", on_event ? limit : std::nullopt);
      model.add_machine("Source", model.flooding(1, {tick}));
      model.add_machine("Sink", model.ignoring({tick}));
      if (!on_event) model.info(1).queue_limit = limit;
      const Result result = check(model, {.prover = prover});
      EXPECT_EQ(result.verdict, Verdict::Unsafe);
      EXPECT_EQ(result.bound, 11);
      EXPECT_EQ(result.counterexample.value().path.size(), 11);
    }
  }
}

TEST(Verify, BoundedOnlyAttemptsNoAbstraction) {
  const Result result = check(testing::ping_flood(), {.bound = 7, .reduce = false});
  EXPECT_EQ(result.verdict, Verdict::Bounded);
  EXPECT_EQ(result.states, 34);
  EXPECT_FALSE(result.rounds.back().abstract_states);
}

TEST(Verify, AModelLimitNeverYieldsSafe) {
  TableModel model;
  const auto tick = model.add_event("Tick");
  model.add_machine("Main",
                    model.sending(0, {tick, tick}, model.add_state(engine::Status::OverLimit)));
  const Result result = check(model, {});
  EXPECT_EQ(result.verdict, Verdict::Bounded);
  EXPECT_EQ(result.bound, 1);
  EXPECT_EQ(result.ending, Ending::ModelLimit);
  EXPECT_EQ(result.limit, "Main in state 0");
}

TEST(Verify, TheProgressHandlerCanEndTheCheck) {
  Options options = algorithm_1(0);
  options.max_bound.reset();
  const Result result =
      check(testing::ping_flood(), options,
            [](const checker::Progress& progress) { return progress.bound < 30; });
  EXPECT_EQ(result.verdict, Verdict::Bounded);
  EXPECT_EQ(result.ending, Ending::Declined);
  EXPECT_THAT(result.assumed_invariants, IsEmpty());
}

}  // namespace
}  // namespace plateau::abstraction
