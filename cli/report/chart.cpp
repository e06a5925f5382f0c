#include "cli/report/chart.h"

#include <absl/strings/str_replace.h>

#include <nlohmann/json.hpp>

#include "cli/embedded.h"
#include "cli/trace/trace_json.h"
#include "cli/trace/trace_text.h"

namespace plateau::cli {
namespace {

// The script works out each step's variables and queues from these and the steps before it, so the
// page grows with the trace's length, and not with that times the size of the state.
Json machines_at_birth(const Trace& trace) {
  Json machines = Json::array();
  for (std::size_t i = 0; i < trace.births.size(); ++i) {
    const frontend::MachineSnapshot& machine = trace.births[i].machine;
    Json variables = Json::array();
    for (const frontend::VariableSnapshot& variable : machine.variables) {
      variables.push_back(Json::array({variable.name, variable.value}));
    }
    machines.push_back({{"name", machine.name},
                        {"monitor", machine.is_monitor},
                        {"born", trace.births[i].step},
                        {"state", machine.state},
                        {"variables", std::move(variables)},
                        {"last_status", trace.end.at(i).status}});
  }
  return machines;
}

}  // namespace

std::string chart_html(const Trace& trace) {
  Json steps = Json::array();
  steps.push_back({{"action", "start"}, {"others", effects_json(trace.start)}});
  for (const frontend::StepRecord& step : trace.steps) {
    steps.push_back(step_json(step));
    steps.back()["text"] = step_in_words(step);
  }
  const Json data{{"machines", machines_at_birth(trace)},
                  {"steps", std::move(steps)},
                  {"error", trace.failure ? failure_json(*trace.failure) : Json()}};
  // With no "<" in it, nothing in the data can end its script element.
  return absl::StrReplaceAll(
      std::string(asset("report/chart.html")),
      {{"@DATA@", absl::StrReplaceAll(json_text(data), {{"<", "\\u003c"}})}});
}

}  // namespace plateau::cli
