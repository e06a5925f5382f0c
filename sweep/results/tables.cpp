#include "sweep/results/tables.h"

#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "support/text/escape.h"

namespace plateau::sweep {
namespace {

constexpr int kResultsFormat = 1;

using Columns = std::vector<std::pair<std::string, nlohmann::json>>;

nlohmann::json text_or_null(const std::string& text) {
  return text.empty() ? nlohmann::json() : nlohmann::json(valid_utf8(text));
}

nlohmann::json seconds_of_phase(const Record& record, const std::string& phase) {
  if (record.failed()) return {};
  const auto found = record.outcome.phase_seconds.find(phase);
  return found == record.outcome.phase_seconds.end() ? 0 : found->second;
}

void add_job_columns(const Row& row, Columns& columns) {
  const PlannedJob& planned = *row.planned;
  columns.emplace_back("id", row.job().id);
  columns.emplace_back("experiment", text_or_null(planned.experiment));
  columns.emplace_back("program", text_or_null(planned.program));
  columns.emplace_back("test", text_or_null(planned.test));
  columns.emplace_back("command",
                       text_or_null("check " + shell_line(option_words(row.job().options))));
  columns.emplace_back("threads", row.job().threads());
  columns.emplace_back("repetition", planned.repetition);
  columns.emplace_back("twin_of", text_or_null(row.twin ? planned.job.id : ""));
}

void add_outcome_columns(const Row& row, Columns& columns) {
  const Outcome& outcome = row.record->outcome;
  const auto measured = [&](auto number) {
    return row.record->failed() ? nlohmann::json() : nlohmann::json(number);
  };
  columns.emplace_back("status", text_or_null(row.record->status));
  columns.emplace_back("verdict", text_or_null(outcome.verdict));
  columns.emplace_back("expected", row.expectation());
  columns.emplace_back("as_expected", row.as_expected());
  columns.emplace_back("prover", text_or_null(outcome.prover));
  columns.emplace_back("stopped", text_or_null(outcome.stopped));
  columns.emplace_back("prefix", measured(outcome.prefix));
  columns.emplace_back("bound", measured(outcome.bound));
  columns.emplace_back("states", measured(outcome.states));
  columns.emplace_back("transitions", measured(outcome.transitions));
  columns.emplace_back("seconds", measured(outcome.seconds));
  for (const std::string phase : kPhases) {
    columns.emplace_back(phase + "_seconds", seconds_of_phase(*row.record, phase));
  }
  columns.emplace_back("wall_seconds", row.record->wall_seconds);
  columns.emplace_back("peak_memory_bytes", outcome.peak_memory_bytes);
  columns.emplace_back("summary", text_or_null(outcome.summary));
}

Columns columns_of(const Row& row) {
  Columns columns;
  columns.emplace_back("format", kResultsFormat);
  add_job_columns(row, columns);
  add_outcome_columns(row, columns);
  const Record& record = *row.record;
  columns.emplace_back("version", text_or_null(record.version));
  columns.emplace_back("machine", text_or_null(record.host.name));
  columns.emplace_back("cpu", text_or_null(record.host.cpu));
  columns.emplace_back("cores", record.host.cores);
  columns.emplace_back("finished_at", text_or_null(record.finished_at));
  // New columns go last, for readers of the CSV that count them.
  columns.emplace_back("liveness", text_or_null(record.outcome.liveness));
  columns.emplace_back("liveness_seconds", seconds_of_phase(record, "liveness"));
  columns.emplace_back("warnings", record.outcome.warnings);
  return columns;
}

std::string csv_field(const nlohmann::json& value) {
  if (value.is_null()) return "";
  if (value.is_array())
    return csv_field(absl::StrJoin(value.get<std::vector<std::string>>(), " | "));
  if (!value.is_string()) return value.dump();
  std::string text = terminal_safe_lines(value.get<std::string>());
  if (text.find_first_of("=+-@\t\n") <= text.find_first_not_of(' ') &&
      text.find_first_not_of(' ') != std::string::npos) {
    text.insert(0, "'");
  }
  if (text.find_first_of(",;\"\t\n") == std::string::npos) return text;
  return '"' + absl::StrReplaceAll(text, {{"\"", "\"\""}}) + '"';
}

}  // namespace

std::string render_json_lines(const std::vector<Row>& rows) {
  const auto member = [](std::string* out, const auto& column) {
    *out += '"' + column.first + "\":" + column.second.dump();
  };
  std::string text;
  for (const Row& row : rows) text += "{" + absl::StrJoin(columns_of(row), ",", member) + "}\n";
  return text;
}

std::string render_csv(const std::vector<Row>& rows) {
  const auto name = [](std::string* out, const auto& column) { *out += column.first; };
  const auto field = [](std::string* out, const auto& column) { *out += csv_field(column.second); };
  const PlannedJob no_job;
  const Record no_record;
  std::string text = absl::StrJoin(columns_of({&no_job, &no_record}), ",", name) + "\r\n";
  for (const Row& row : rows) text += absl::StrJoin(columns_of(row), ",", field) + "\r\n";
  return text;
}

}  // namespace plateau::sweep
