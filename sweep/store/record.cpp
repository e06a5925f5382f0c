#include "sweep/store/record.h"

#include <nlohmann/json.hpp>

namespace plateau::sweep {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Outcome, verdict, summary, prover, stopped, prefix, bound,
                                   states, transitions, seconds, phase_seconds, peak_memory_bytes,
                                   liveness, warnings)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Host, name, cpu, cores, memory_bytes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Record, status, outcome, wall_seconds, finished_at, version,
                                   host)

namespace {

constexpr int kRecordFormat = 1;

}  // namespace

std::optional<Outcome> parse_outcome(std::string_view check_output) {
  try {
    // As a tree, a long trace would take more memory than the job had.
    constexpr int kDepthOfFields = 3;
    const auto is_wanted = [](int depth, nlohmann::json::parse_event_t event,
                              const nlohmann::json& parsed) {
      return event != nlohmann::json::parse_event_t::key || parsed != "trace" ||
             depth != kDepthOfFields;
    };
    const nlohmann::json document = nlohmann::json::parse(check_output, is_wanted);
    const nlohmann::json& result = document.at("results").at(0);
    nlohmann::json fields = Outcome{};
    for (const auto& field : fields.items()) {
      const auto given = result.find(field.key());
      if (given != result.end() && !given->is_null()) field.value() = *given;
    }
    return fields.get<Outcome>();
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

std::string serialise_record(const Record& record) {
  nlohmann::json document = record;
  document["format"] = kRecordFormat;
  return document.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

std::optional<Record> parse_record(std::string_view text) {
  try {
    nlohmann::json document = nlohmann::json::parse(text);
    if (document.at("format") != kRecordFormat) return std::nullopt;
    // The format does not require these.
    document.at("outcome").emplace("liveness", "");
    document.at("outcome").emplace("warnings", nlohmann::json::array());
    return document.get<Record>();
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

}  // namespace plateau::sweep
