#include "report/html/chart.h"

#include <absl/strings/str_replace.h>

#include <nlohmann/json.hpp>

#include "report/trace/trace_json.h"
#include "report/trace/trace_text.h"
#include "support/assets.h"

namespace plateau::report {
namespace {

// The script works out each step's variables and queues from these and the steps before it, so the
// page grows with the trace's length, and not with that times the size of the state.
Json machines_at_birth(const checker::Trace& trace) {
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

void write_chart(const TextSink& out, const checker::Trace& trace) {
  // With no "<" in it, nothing in the data can end its script element.
  const TextSink data = [&](std::string_view piece) {
    out(absl::StrReplaceAll(std::string(piece), {{"<", "\\u003c"}}));
  };
  const auto write_row = [&](std::size_t number) {
    if (number == 0) {
      data(json_text({{"action", "start"}, {"others", effects_json(trace.start)}}));
      return;
    }
    Json step = step_json(trace.steps[number - 1]);
    step["text"] = step_in_words(trace.steps[number - 1]);
    data(json_text(step));
  };
  const Json head{{"machines", machines_at_birth(trace)},
                  {"repeats_from", trace.repeats_from ? Json(*trace.repeats_from + 1) : Json()},
                  {"error", trace.failure ? failure_json(*trace.failure) : Json()}};
  constexpr std::string_view kGap = "@DATA@";
  const std::string_view frame = report_asset("html/chart.html");
  const std::size_t gap = frame.find(kGap);
  out(frame.substr(0, gap));
  write_json_with_list(data, head, "steps", trace.steps.size() + 1, write_row);
  out(frame.substr(gap + kGap.size()));
}

}  // namespace plateau::report
