#include "report/wording/wording.h"

#include <absl/strings/str_cat.h>

#include <algorithm>

#include "frontend/bytecode/techniques.h"
#include "report/trace/trace_text.h"
#include "report/wording/coverage.h"
#include "support/text/escape.h"
#include "support/text/numbers.h"

namespace plateau::report {
namespace {

using Sections = std::vector<Section>;

std::string why_stopped(const checker::TestResult& result) {
  switch (result.stopped) {
    case checker::Stop::Bound:
      return "the last bound asked for was reached";
    case checker::Stop::Timeout:
      return "time ran out";
    case checker::Stop::Memory:
      return "memory ran out";
    case checker::Stop::Signal:
      return "the check was interrupted";
    case checker::Stop::Schedules:
      return "the random runs asked for were made";
    case checker::Stop::Limit:
      return "one of Plateau's limits was met: " + result.search.limit;
    default:
      return "Plateau met an internal error";
  }
}

// What a reader of the first line alone must know about a proof.
std::string reservations(const abstraction::Result& search) {
  std::string text =
      search.every_run_is_cut_off ? ", BUT EVERY RUN IS CUT OFF by a failed `assume`" : "";
  if (search.liveness == abstraction::Liveness::Open) text += "; liveness is not proved";
  if (search.liveness == abstraction::Liveness::Off) text += "; liveness was not checked";
  return text;
}

std::string how_proved(const checker::TestResult& result) {
  const abstraction::Result& search = result.search;
  if (search.proof == abstraction::Proof::Exhaustion) {
    return absl::StrCat("The ", result.reduced ? "reduced " : "",
                        "search is complete: it never needs a queue of more than ",
                        counted(search.bound, "message"), ".");
  }
  if (search.proof == abstraction::Proof::Saturation) {
    return absl::StrCat("The closure of the abstraction, computed as a decision diagram, has ",
                        search.closure_states == UINT64_MAX ? "at least " : "",
                        counted(search.closure_states, "state"), " and no error.");
  }
  if (search.proof == abstraction::Proof::Closure) {
    return absl::StrCat("The closure of the abstraction, with prefix p = ", search.prefix, ", has ",
                        counted(search.closure_states, "state"), " and no error.");
  }
  return absl::StrCat("The abstract states converged at queue bound k = ", search.bound,
                      ", with prefix p = ", search.prefix, ".");
}

std::string how_found(const checker::TestResult& result) {
  const std::string run = absl::StrCat(counted(result.trace->steps.size(), "step"),
                                       " and needs queue bound k = ", result.search.bound, ".");
  if (const auto first = result.trace->repeats_from) {
    return absl::StrCat(
        "The run leads into a trap, from which no run cools the spec. From step ", *first + 1,
        " on it goes once round, with every machine getting its turn. It has ", run);
  }
  if (result.found_by_hunt && !result.found_with_delays) {
    return absl::StrCat("Found by random run ", with_commas(result.hunt->runs), " of seed ",
                        result.hunt->seed, ". Shrunk and replayed, it has ", run);
  }
  if (result.found_with_delays) {
    return absl::StrCat("Found among the runs with ", counted(*result.found_with_delays, "delay"),
                        ". Shrunk and replayed, it has ", run);
  }
  if (!result.search.counterexample)
    return "Found on the way to a suspected trap, and replayed. The failing run has " + run;
  const bool shortest = result.search.counterexample->shortest;
  return absl::StrCat("Found by exhaustive search and replayed. The ", shortest ? "shortest " : "",
                      "failing run has ", run);
}

void add_list(Sections& sections, std::string heading, std::vector<std::string> items) {
  if (!items.empty()) sections.push_back({std::move(heading), std::move(items)});
}

std::string at_place(const std::string& text, const frontend::Place& place) {
  return place.line == 0 ? text : text + "  [" + to_string(place) + "]";
}

void explain_bug(const checker::TestResult& result, Sections& sections) {
  const checker::Failure& failure = *result.trace->failure;
  if (failure.kind == "invariant") {
    sections.push_back({"This is a fault of the invariant, and may be none of the program."});
  } else if (!failure.machine.empty()) {
    sections.push_back({"It fails in " + failure.machine + ", state " + failure.state + "."});
  }
  sections.push_back({how_found(result)});
}

void explain_proof(const checker::TestResult& result, Sections& sections) {
  sections.push_back({how_proved(result)});
  if (std::ranges::count(result.search.techniques, frontend::kShiftedCounters) > 0) {
    sections.push_back(
        {"Counters that keep growing were shifted down. The proof takes them never "
         "to wrap around at 2^63."});
  }
  if (std::ranges::count(result.search.techniques, frontend::kBlurredComparisons) > 0)
    sections.push_back({"It lets some comparisons of wide or growing data come out either way."});
  const std::vector<std::string> assumed = assumed_invariants(result);
  std::vector<std::string> proved = result.given_invariants;
  std::erase_if(proved, [&](const std::string& text) {
    return std::find(assumed.begin(), assumed.end(), text) != assumed.end();
  });
  add_list(sections, "Assumed; true in every state explored, but not proved:", assumed);
  add_list(sections,
           assumed.empty() ? "Given, and proved:" : "Given, and proved if those hold:", proved);
  add_list(sections,
           result.reduced
               ? "Inferred for the proof; true of the reduced search, maybe not of the program:"
               : "Inferred, and proved along with it:",
           result.search.inferred_invariants);
}

void explain_vacuity(const frontend::Vacuity& vacuity, Sections& sections) {
  const auto listed = [](const std::vector<frontend::Unreached>& things) {
    std::vector<std::string> items;
    items.reserve(things.size());
    for (const frontend::Unreached& thing : things)
      items.push_back(at_place(thing.name, thing.place));
    return items;
  };
  add_list(sections, "States never entered:", listed(vacuity.states));
  add_list(sections, "Monitors that saw no event:", listed(vacuity.monitors));
  std::vector<std::string> places;
  places.reserve(vacuity.assumptions.size());
  for (const frontend::Place& place : vacuity.assumptions) places.push_back(to_string(place));
  add_list(sections, "Runs are cut off, and not checked further, where an `assume` fails:", places);
}

void explain_cause(const checker::TestResult& result, Sections& sections) {
  std::vector<std::string> blamed;
  blamed.reserve(result.growth.size());
  for (const frontend::Growth& growth : result.growth) {
    blamed.push_back(at_place(growth.description, growth.place));
    if (!growth.remedy.empty()) blamed.back() += ". " + growth.remedy;
  }
  if (result.cause == frontend::Cause::GrowingData) {
    add_list(sections, "Some data keeps growing; bound it to let the search finish:", blamed);
  } else if (result.cause == frontend::Cause::WideData) {
    add_list(sections, "No data was seen to grow without end, but some is too wide:", blamed);
  } else if (result.cause == frontend::Cause::Schedules) {
    sections.push_back(
        {"The machines have few states each, beside the ways to interleave them. "
         "Try a test with one machine, request or failure fewer."});
  }
}

void explain_delays(const checker::DelayCoverage& delays, Sections& sections) {
  sections.push_back({guarantee_in_words(delays) +
                      " Machines take steps in turn, and a delay makes one miss its turn."});
  std::vector<std::string> places;
  places.reserve(delays.narrowed_choices.size());
  for (const frontend::Place& place : delays.narrowed_choices) places.push_back(to_string(place));
  add_list(sections, "For that, only some values of these choices were tried:", places);
  std::vector<std::string> usual;
  usual.reserve(delays.usual_answers.size());
  for (const auto& [place, is_last] : delays.usual_answers)
    usual.push_back(
        at_place(is_last ? "true, or the last value" : "false, or the first value", place));
  add_list(sections, "The usual answers are:", usual);
}

void explain_coverage(const checker::TestResult& result, Sections& sections) {
  const abstraction::Result& search = result.search;
  if (result.verdict == checker::Verdict::Bounded && search.stored_states > search.states) {
    sections.push_back({"Beyond that bound the search saw " +
                        counted(search.stored_states - search.states, "state") + " more."});
  }
  if (result.hunt && result.hunt->runs > 0 && result.stopped != checker::Stop::InternalError) {
    const checker::HuntCoverage& hunt = *result.hunt;
    sections.push_back({absl::StrCat(
        counted(hunt.runs, "random run"), " found no bug: ", counted(hunt.steps, "step"),
        " in all, up to ", with_commas(hunt.longest_run), " in a run, with queues of up to ",
        counted(hunt.longest_queue, "message"), ".")});
  }
  if (result.coverage && result.hunt) sections.push_back({coverage_in_words(*result.coverage)});
  if (result.delays) explain_delays(*result.delays, sections);
  explain_cause(result, sections);
}

void explain_scenarios(const checker::TestResult& result, Sections& sections) {
  for (Section& list : scenario_lists(result)) sections.push_back(std::move(list));
}

void explain_obstacle(const abstraction::Obstacle& obstacle, Sections& sections) {
  add_list(sections, "The proof failed on this abstract state, which no explored run reaches:",
           obstacle.spurious_state);
  if (!obstacle.dequeue.empty()) add_list(sections, "It comes from this step:", {obstacle.dequeue});
  add_list(sections, "The nearest state that is reached:", obstacle.nearest_state);
  add_list(sections, "How they differ:", obstacle.differences);
  std::vector<std::string> options;
  options.reserve(obstacle.candidate_invariants.size());
  for (const std::string& invariant : obstacle.candidate_invariants) {
    options.push_back("--invariant " + shell_quote(invariant));
  }
  add_list(sections, "Invariants to try:", options);
}

}  // namespace

std::string summary(const checker::TestResult& result) {
  const abstraction::Result& search = result.search;
  switch (result.verdict) {
    case checker::Verdict::Safe:
      return "no run fails, whatever the size of the queues" + reservations(search);
    case checker::Verdict::Unsafe:
      return failure_in_words(*result.trace->failure);
    case checker::Verdict::Invalid:
      return result.errors.at(0).message;
    case checker::Verdict::Conditional:
      return "no run fails, whatever the size of the queues, if the assumed invariants hold";
    case checker::Verdict::Bounded:
      return "no bug with queues of up to " + counted(search.bound, "message") +
             ", and no proof for longer ones; " + why_stopped(result);
    default:
      if (result.stopped == checker::Stop::InternalError)
        return "no verdict; " + why_stopped(result);
      return "no queue bound is covered, after " + counted(search.states, "state") + "; " +
             why_stopped(result);
  }
}

std::vector<Section> explanation(const checker::Loading& loading) {
  Sections sections;
  const bool is_p1 = loading.dialect == frontend::Dialect::P1;
  if (loading.dialect_was_chosen) {
    sections.push_back({absl::StrCat("Read as ", is_p1 ? "P 1" : "today's P", ", by --dialect.")});
  } else if (is_p1) {
    sections.push_back(
        {at_place("Read as P 1, because of " + loading.p1_syntax + "; --dialect overrules that.",
                  loading.p1_place)});
  }
  std::vector<std::string> stubs;
  stubs.reserve(loading.stubs.size());
  for (const checker::UsedStub& stub : loading.stubs) {
    stubs.push_back(at_place((stub.is_type ? "type " : "fun ") + stub.name, stub.place));
  }
  add_list(sections, "This rests on stubs, in place of foreign code:", stubs);
  return sections;
}

std::vector<Section> explanation(const checker::TestResult& result) {
  Sections sections = result.loading ? explanation(*result.loading) : Sections();
  if (result.verdict == checker::Verdict::Invalid) return sections;
  if (result.verdict == checker::Verdict::Unsafe) {
    explain_bug(result, sections);
    explain_scenarios(result, sections);
    return sections;
  }
  if (result.verdict == checker::Verdict::Safe || result.verdict == checker::Verdict::Conditional) {
    explain_proof(result, sections);
  } else {
    explain_coverage(result, sections);
  }
  if (result.search.liveness == abstraction::Liveness::Proved) {
    sections.push_back(
        {"Liveness is proved: from every reachable state, each spec can leave its hot states."});
  } else if (result.search.liveness == abstraction::Liveness::Open) {
    sections.push_back({std::string("Liveness is open: no state was found in which a spec must "
                                    "stay hot, but there may be one.") +
                        (result.verdict == checker::Verdict::Safe && !result.requires_liveness
                             ? " --require-liveness goes on trying."
                             : "")});
  }
  explain_scenarios(result, sections);
  if (result.vacuity) explain_vacuity(*result.vacuity, sections);
  if (result.search.obstacle) explain_obstacle(*result.search.obstacle, sections);
  return sections;
}

std::string cost_in_words(const checker::TestResult& result) {
  return absl::StrCat(counted(std::max(result.search.states, result.search.stored_states), "state"),
                      ", ", format_seconds(result.seconds), ", ",
                      format_bytes(result.peak_memory_bytes), ", ",
                      counted(result.threads, "thread"));
}

}  // namespace plateau::report
