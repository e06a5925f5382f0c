#include "report/json/json_report.h"

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "report/trace/trace_json.h"
#include "report/wording/coverage.h"
#include "report/wording/wording.h"
#include "support/version.h"

namespace plateau::report {
namespace {

constexpr int kResultFormat = 1;

Json document_head() {
  return {{"format", kResultFormat}, {"version", version()}};
}

template <typename Item>
void write_document(const TextSink& out, const std::vector<Item>& items,
                    void (*write)(const TextSink&, const Item&)) {
  const auto write_item = [&](std::size_t i) { write(out, items[i]); };
  write_json_with_list(out, document_head(), "results", items.size(), write_item);
  out("\n");
}

template <typename Item, typename Convert>
Json json_list(const std::vector<Item>& items, Convert convert) {
  Json list = Json::array();
  for (const Item& item : items) list.push_back(convert(item));
  return list;
}

double to_microsecond(double seconds) {
  return std::round(seconds * 1e6) / 1e6;
}

Json round_json(const abstraction::Round& round) {
  return {{"k", round.k},
          {"states", round.states},
          {"abstract_states", round.abstract_states ? Json(*round.abstract_states) : Json()},
          {"prefix", round.prefix},
          {"seconds", to_microsecond(round.seconds)}};
}

Json diagnostic_json(const frontend::Diagnostic& diagnostic) {
  Json json = with_place({{"message", diagnostic.message}},
                         {diagnostic.file, diagnostic.line, diagnostic.column});
  if (diagnostic.skeleton) json["skeleton"] = *diagnostic.skeleton;
  return json;
}

void add_loading(const checker::Loading& loading, Json& json) {
  Json dialect{{"name", name_of(loading.dialect)},
               {"decided_by", loading.dialect_was_chosen ? "option" : "syntax"}};
  if (!loading.p1_syntax.empty()) dialect["syntax"] = loading.p1_syntax;
  json["dialect"] = loading.p1_syntax.empty() ? dialect : with_place(dialect, loading.p1_place);
  json["stubs"] = json_list(loading.stubs, [](const checker::UsedStub& stub) {
    return with_place({{"name", stub.name}, {"kind", stub.is_type ? "type" : "function"}},
                      stub.place);
  });
}

Json prover_json(abstraction::Proof proof) {
  constexpr std::array kNames{"", "exhaustion", "convergence", "closure", "saturation"};
  if (proof == abstraction::Proof::None) return nullptr;
  return kNames.at(static_cast<std::size_t>(proof));
}

Json hunt_json(const checker::HuntCoverage& hunt) {
  return {{"seed", hunt.seed},
          {"runs", hunt.runs},
          {"steps", hunt.steps},
          {"longest_run", hunt.longest_run},
          {"longest_queue", hunt.longest_queue}};
}

Json places_json(const std::vector<frontend::Place>& places) {
  return json_list(places,
                   [](const frontend::Place& place) { return with_place(Json::object(), place); });
}

Json delays_json(const checker::DelayCoverage& delays) {
  const auto guarantee = [](const checker::DelayGuarantee& one) {
    return Json{{"delays", one.delays}, {"steps", one.steps ? Json(*one.steps) : Json()}};
  };
  const auto answer = [](const checker::UsualAnswer& one) {
    return with_place({{"value", one.is_last ? "last" : "first"}}, one.place);
  };
  return {{"summary", guarantee_in_words(delays)},
          {"guarantees", json_list(delays.guarantees, guarantee)},
          {"narrowed_choices", places_json(delays.narrowed_choices)},
          {"usual_answers", json_list(delays.usual_answers, answer)},
          {"states", delays.states}};
}

Json coverage_json(const checker::Coverage& coverage) {
  const auto item = [](const checker::CoveredItem& one) {
    return with_place({{"name", one.name}, {"status", name_of(one.reach)}}, one.place);
  };
  return {{"scenarios", json_list(coverage.scenarios, item)},
          {"states", json_list(coverage.states, item)},
          {"handlers", json_list(coverage.handlers, item)},
          {"assertions", json_list(coverage.assertions, item)}};
}

Json unreached_json(const frontend::Unreached& unreached) {
  return with_place({{"name", unreached.name}}, unreached.place);
}

Json growth_json(const frontend::Growth& growth) {
  constexpr std::array kKinds{"variable", "payload", "choice", "creation"};
  return with_place({{"kind", kKinds.at(static_cast<std::size_t>(growth.kind))},
                     {"name", growth.name},
                     {"values", growth.values},
                     {"remedy", growth.remedy}},
                    growth.place);
}

void add_effort(const checker::TestResult& result, Json& json) {
  const abstraction::Result& search = result.search;
  json["prover"] = prover_json(search.proof);
  json["techniques"] = search.techniques;
  json["stopped"] = name_of(result.stopped);
  if (result.stopped == checker::Stop::Limit) json["limit"] = search.limit;
  json["stored_states"] = search.stored_states;
  json["transitions"] = search.transitions;
  json["closure_states"] = search.closure_states;
  json["phase_seconds"] = {{"explore", to_microsecond(search.seconds.explore)},
                           {"project", to_microsecond(search.seconds.project)},
                           {"converge", to_microsecond(search.seconds.converge)},
                           {"closure", to_microsecond(search.seconds.closure)},
                           {"liveness", to_microsecond(search.seconds.liveness)},
                           {"trace", to_microsecond(search.seconds.trace)},
                           {"hunt", to_microsecond(result.hunt_seconds)}};
  json["peak_memory_bytes"] = result.peak_memory_bytes;
  json["threads"] = result.threads;
  json["hunt"] = result.hunt ? hunt_json(*result.hunt) : Json();
}

void add_findings(const checker::TestResult& result, Json& json) {
  json["invariants"] = {{"given", result.given_invariants},
                        {"assumed", assumed_invariants(result)},
                        {"inferred", result.search.inferred_invariants},
                        {"inferred_under_reduction", result.reduced}};
  json["hot_states"] = result.has_hot_states;
  if (result.coverage) json["coverage"] = coverage_json(*result.coverage);
  if (result.delays) json["delay_bounded"] = delays_json(*result.delays);
  if (const auto& vacuity = result.vacuity) {
    json["vacuity"] = {{"states_never_entered", json_list(vacuity->states, unreached_json)},
                       {"monitors_without_events", json_list(vacuity->monitors, unreached_json)},
                       {"every_run_is_cut_off", result.search.every_run_is_cut_off},
                       {"failed_assumptions", places_json(vacuity->assumptions)}};
  }
  if (result.verdict == checker::Verdict::Bounded || result.verdict == checker::Verdict::Unknown) {
    constexpr std::array kCauses{"growing-data", "wide-data", "schedules", "queues"};
    json["cause"] =
        result.cause ? Json(kCauses.at(static_cast<std::size_t>(*result.cause))) : Json();
    json["growth"] = json_list(result.growth, growth_json);
  }
  if (const auto& obstacle = result.search.obstacle) {
    json["obstacle"] = {{"spurious_state", obstacle->spurious_state},
                        {"dequeue", obstacle->dequeue},
                        {"nearest_state", obstacle->nearest_state},
                        {"differences", obstacle->differences},
                        {"candidate_invariants", obstacle->candidate_invariants}};
  }
  if (const auto& trace = result.trace) {
    json["error"] = failure_json(*trace->failure);
    json["found_by"] = result.found_by_hunt ? "hunt" : "search";
  }
}

void write_result(const TextSink& out, const checker::TestResult& result) {
  Json json{{"test", result.test},
            {"verdict", name_of(result.verdict)},
            {"summary", summary(result)},
            {"bound", result.search.bound},
            {"prefix", result.search.prefix},
            {"states", result.search.states},
            {"seconds", to_microsecond(result.seconds)},
            {"rounds", json_list(result.search.rounds, round_json)},
            {"liveness", checker::name_of(result.search.liveness)},
            {"warnings", result.warnings}};
  if (result.loading) add_loading(*result.loading, json);
  if (result.verdict == checker::Verdict::Invalid) {
    json["error"] = diagnostic_json(result.errors.at(0));
    json["errors"] = json_list(result.errors, diagnostic_json);
  } else {
    add_effort(result, json);
    add_findings(result, json);
  }
  if (result.trace) {
    write_json_with_steps(out, json, "trace", *result.trace);
  } else {
    out(json_text(json));
  }
}

void write_rerun(const TextSink& out, const Rerun& rerun) {
  const checker::Trace& trace = rerun.replay.trace;
  Json json{{"test", trace.setup.test},
            {"verdict", verdict_of(rerun)},
            {"summary", summary(rerun)},
            {"bound", trace.longest_queue},
            {"warnings", rerun.warnings}};
  add_loading(rerun.loading, json);
  if (rerun.replay.misfit) {
    json["step"] = trace.steps.size() + 1;
    json["error"] = {{"message", *rerun.replay.misfit}};
    json["errors"] = Json::array({json["error"]});
  } else if (trace.failure) {
    json["error"] = failure_json(*trace.failure);
    json["same_error"] = recurs(rerun);
  }
  write_json_with_steps(out, json, "trace", trace);
}

}  // namespace

void write_results_json(const TextSink& out, const std::vector<checker::TestResult>& results) {
  write_document(out, results, write_result);
}

std::string test_list_json(const std::vector<std::string>& tests,
                           const std::vector<frontend::Diagnostic>& warnings) {
  Json document = document_head();
  document["results"] = Json::array();
  document["tests"] = tests;
  document["warnings"] = json_list(warnings, frontend::one_line);
  return json_text(document) + "\n";
}

void write_reruns_json(const TextSink& out, const std::vector<Rerun>& reruns) {
  write_document(out, reruns, write_rerun);
}

}  // namespace plateau::report
