#include "cli/trace/trace_file.h"

#include <absl/strings/str_cat.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "cli/embedded.h"
#include "cli/system/files.h"
#include "cli/trace/trace_json.h"
#include "frontend/source/encoding.h"

namespace plateau::cli {
namespace {

constexpr std::uint32_t kTraceFormat = 1;
constexpr std::size_t kMaxTraceBytes = 1'000'000'000;
constexpr int kMaxTraceDepth = 32;

// A step a line, so that traces can be read and compared with tools for text.
std::string saved_trace_text(const Trace& trace) {
  std::string text = json_text({{"test", trace.setup.test},
                                {"main", trace.setup.is_main},
                                {"fail_on_spin", trace.setup.fail_on_spin},
                                {"invariants", trace.setup.invariants},
                                {"bound", trace.longest_queue},
                                {"error", failure_json(*trace.failure)},
                                {"start", effects_json(trace.start)}});
  text.pop_back();
  text += ",\"steps\":[";
  for (const frontend::StepRecord& step : trace.steps) {
    text += (&step == trace.steps.data() ? "\n" : ",\n") + json_text(step_json(step));
  }
  return text + "\n]}";
}

struct NoTrace {
  std::string cause;
};

// A value of the file that knows where it is. A missing one reads as empty, unless required.
class TraceField {
 public:
  TraceField(const Json* value, std::string place) : value_(value), place_(std::move(place)) {}

  bool present() const { return value_ != nullptr && !value_->is_null(); }

  const TraceField& required() const {
    if (!present()) throw NoTrace{place_ + " is missing"};
    return *this;
  }

  TraceField operator[](const std::string& key) const {
    const bool found = holds(&Json::is_object, "an object") && value_->contains(key);
    return {found ? &value_->at(key) : nullptr, place_.empty() ? key : place_ + "." + key};
  }

  std::vector<TraceField> items() const {
    std::vector<TraceField> items;
    if (!holds(&Json::is_array, "a list")) return items;
    for (const Json& item : *value_) {
      items.emplace_back(&item, absl::StrCat(place_, "[", items.size(), "]"));
    }
    return items;
  }

  std::string text() const {
    return holds(&Json::is_string, "a string") ? value_->get<std::string>() : "";
  }

  std::vector<std::string> texts() const {
    std::vector<std::string> texts;
    for (const TraceField& item : items()) texts.push_back(item.required().text());
    return texts;
  }

  bool flag() const { return holds(&Json::is_boolean, "true or false") && value_->get<bool>(); }

  std::uint32_t number() const {
    if (!holds(&Json::is_number_unsigned, "a whole number, 0 or more")) return 0;
    if (value_->get<std::uint64_t>() > std::numeric_limits<std::uint32_t>::max()) {
      throw NoTrace{place_ + " is too large"};
    }
    return value_->get<std::uint32_t>();
  }

 private:
  bool holds(bool (Json::*has_type)() const, const char* type) const {
    if (present() && !(value_->*has_type)()) {
      throw NoTrace{(place_.empty() ? "the document" : place_) + " must be " + type};
    }
    return present();
  }

  const Json* value_;
  std::string place_;
};

Script read_script(const TraceField& steps) {
  Script script;
  for (const TraceField& step : steps.items()) {
    script.schedule.push_back({step["machine"].required().text(), {}});
    for (const TraceField& choice : step["choices"].items()) {
      script.schedule.back().choices.push_back(choice["index"].required().number());
    }
    script.operations.push_back(
        {step["action"].required().text(), step["event"].text(), step["target"].text()});
  }
  return script;
}

std::optional<Failure> read_failure(const TraceField& error) {
  if (!error.present()) return std::nullopt;
  return Failure{error["kind"].text(),
                 error["message"].text(),
                 error["machine"].text(),
                 error["state"].text(),
                 {error["file"].text(), error["line"].number(), error["column"].number()}};
}

TraceFile read_traces(const TraceField& document) {
  const std::uint32_t format = document["format"].required().number();
  if (format != kTraceFormat) {
    throw NoTrace{absl::StrCat("it has format ", format,
                               ", and this version of Plateau reads format ", kTraceFormat)};
  }
  if (document["results"].present()) {
    throw NoTrace{"it is the output of --json; save a trace with --trace FILE"};
  }
  TraceFile file{document["paths"].texts(), {}};
  const TraceField traces = document["traces"];
  for (const TraceField& trace : traces.required().items()) {
    file.traces.push_back({{trace["test"].required().text(), trace["main"].flag(),
                            trace["fail_on_spin"].flag(), trace["invariants"].texts()},
                           read_script(trace["steps"].required()),
                           read_failure(trace["error"])});
  }
  if (file.traces.empty()) throw NoTrace{"traces is empty"};
  return file;
}

Json parse_saved_trace_text(const std::string& text) {
  const auto limit_depth = [](int depth, Json::parse_event_t, Json&) {
    if (depth > kMaxTraceDepth) throw NoTrace{"it is nested too deeply"};
    return true;
  };
  try {
    return Json::parse(text, limit_depth, true, true);
  } catch (const Json::exception& error) {
    const std::string what = error.what();  // "[json.exception.name] cause"
    throw NoTrace{"it is not JSON: " + what.substr(what.find(' ') + 1, 200)};
  }
}

}  // namespace

void write_trace_file(const std::string& path, const std::vector<std::string>& program_paths,
                      const std::vector<const Trace*>& traces) {
  std::string text =
      json_text({{"format", kTraceFormat}, {"version", version()}, {"paths", program_paths}});
  text.pop_back();
  text += ",\"traces\":[";
  for (const Trace* trace : traces) {
    text += (trace == traces.front() ? "\n" : ",\n") + saved_trace_text(*trace);
  }
  write_file_atomically(path, text + "]}\n");
}

TraceFile read_trace_file(const std::string& path) {
  try {
    const Json document =
        parse_saved_trace_text(frontend::decode_text(read_file(path, kMaxTraceBytes)));
    return read_traces({&document, ""});
  } catch (const NoTrace& fault) {
    throw FileError("cannot read '" + path + "' as a trace: " + fault.cause);
  }
}

}  // namespace plateau::cli
