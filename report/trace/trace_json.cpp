#include "report/trace/trace_json.h"

#include <nlohmann/json.hpp>

namespace plateau::report {
namespace {

Json effect_json(const frontend::Effect& effect) {
  Json json;
  json["machine"] = effect.machine;
  if (!effect.state_before.empty()) json["state"] = effect.state_before;
  if (effect.state_after != effect.state_before) json["next_state"] = effect.state_after;
  for (const frontend::VariableChange& change : effect.changes) {
    json["changes"].push_back(
        {{"name", change.name}, {"before", change.before}, {"after", change.after}});
  }
  if (!effect.output.empty()) json["output"] = effect.output;
  return json;
}

}  // namespace

std::string json_text(const Json& json) {
  return json.dump(-1, ' ', true, Json::error_handler_t::replace);
}

void write_json_with_list(const TextSink& out, const Json& object, const std::string& key,
                          std::size_t size, const std::function<void(std::size_t)>& write_item,
                          const char* separator) {
  std::string head = json_text(object);
  head.back() = ',';
  out(head + json_text(key) + ":[");
  for (std::size_t i = 0; i < size; ++i) {
    if (i > 0) out(",");
    out(separator);
    write_item(i);
  }
  out("]}");
}

Json with_place(Json object, const frontend::Place& place) {
  if (!place.file.empty()) object["file"] = place.file;
  if (place.line != 0) object["line"] = place.line;
  if (place.column != 0) object["column"] = place.column;
  return object;
}

Json failure_json(const checker::Failure& failure) {
  Json json{{"kind", failure.kind},
            {"message", failure.message},
            {"machine", failure.machine},
            {"state", failure.state}};
  if (failure.kind == "trap") json["cooling_events"] = failure.cooling_events;
  return with_place(std::move(json), failure.place);
}

Json effects_json(const std::vector<frontend::Effect>& effects) {
  Json json = Json::array();
  for (const frontend::Effect& effect : effects) json.push_back(effect_json(effect));
  return json;
}

Json step_json(const frontend::StepRecord& step) {
  Json json = effect_json(step.actor);
  json["action"] = to_string(step.action);
  if (!step.event.empty()) json["event"] = step.event;
  if (!step.payload.empty()) json["payload"] = step.payload;
  if (!step.target.empty()) json["target"] = step.target;
  if (step.message_number != 0) json["message"] = step.message_number;
  if (step.dropped) json["dropped"] = true;
  for (const frontend::ChoiceRecord& choice : step.choices) {
    json["choices"].push_back(with_place(
        {{"index", choice.index}, {"width", choice.width}, {"value", choice.value}}, choice.place));
  }
  if (!step.others.empty()) json["others"] = effects_json(step.others);
  return with_place(std::move(json), step.place);
}

void write_json_with_steps(const TextSink& out, Json object, const std::string& key,
                           const checker::Trace& trace, const char* separator) {
  object["start"] = effects_json(trace.start);
  if (trace.repeats_from) object["repeats_from"] = *trace.repeats_from + 1;
  const auto write_step = [&](std::size_t i) {
    Json step = step_json(trace.steps[i]);
    if (i >= trace.repeats_from.value_or(SIZE_MAX)) step["repeats"] = true;
    out(json_text(step));
  };
  write_json_with_list(out, object, key, trace.steps.size(), write_step, separator);
}

}  // namespace plateau::report
