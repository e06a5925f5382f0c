#include "report/trace/trace_file.h"

#include <absl/strings/str_cat.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "report/trace/trace_json.h"
#include "support/system/files.h"
#include "support/text/encoding.h"
#include "support/version.h"

namespace plateau::report {
namespace {

constexpr std::uint32_t kTraceFormat = 1;
constexpr std::size_t kMaxTraceBytes = 1'000'000'000;

// A step a line, so that traces can be read and compared with tools for text.
void write_saved_trace(const TextSink& out, const checker::Trace& trace) {
  Json head{{"test", trace.setup.test},
            {"main", trace.setup.is_main},
            {"fail_on_spin", trace.setup.fail_on_spin},
            {"invariants", trace.setup.invariants},
            {"bound", trace.longest_queue},
            {"error", trace.failure ? failure_json(*trace.failure) : Json()}};
  if (!trace.failure) head["suspect"] = trace.hot_spec.value_or("");
  write_json_with_steps(out, head, "steps", trace, "\n");
}

// Unlike Json, it takes any depth of nesting and any number of keys in its stride.
using ReadJson = nlohmann::json;

struct NoTrace {
  std::string cause;
};

// A value of the file that knows where it is. A missing one reads as empty, unless required.
class TraceField {
 public:
  TraceField(const ReadJson* value, std::string place) : value_(value), place_(std::move(place)) {}

  bool present() const { return value_ != nullptr && !value_->is_null(); }

  const TraceField& required() const {
    if (!present()) throw NoTrace{place_ + " is missing"};
    return *this;
  }

  TraceField operator[](const std::string& key) const {
    const bool found = holds(&ReadJson::is_object, "an object") && value_->contains(key);
    return {found ? &value_->at(key) : nullptr, place_.empty() ? key : place_ + "." + key};
  }

  std::vector<TraceField> items() const {
    std::vector<TraceField> items;
    if (!holds(&ReadJson::is_array, "a list")) return items;
    for (const ReadJson& item : *value_) {
      items.emplace_back(&item, absl::StrCat(place_, "[", items.size(), "]"));
    }
    return items;
  }

  std::string text() const {
    return holds(&ReadJson::is_string, "a string") ? value_->get<std::string>() : "";
  }

  std::vector<std::string> texts() const {
    std::vector<std::string> texts;
    for (const TraceField& item : items()) texts.push_back(item.required().text());
    return texts;
  }

  bool flag() const { return holds(&ReadJson::is_boolean, "true or false") && value_->get<bool>(); }

  std::uint32_t number() const {
    if (!holds(&ReadJson::is_number_unsigned, "a whole number, 0 or more")) return 0;
    if (value_->get<std::uint64_t>() > std::numeric_limits<std::uint32_t>::max()) {
      throw NoTrace{place_ + " is too large"};
    }
    return value_->get<std::uint32_t>();
  }

 private:
  bool holds(bool (ReadJson::*has_type)() const, const char* type) const {
    if (present() && !(value_->*has_type)()) {
      throw NoTrace{(place_.empty() ? "the document" : place_) + " must be " + type};
    }
    return present();
  }

  const ReadJson* value_;
  std::string place_;
};

checker::Script read_script(const TraceField& steps) {
  checker::Script script;
  for (const TraceField& step : steps.items()) {
    script.schedule.push_back({step["machine"].required().text(), {}});
    for (const TraceField& choice : step["choices"].items()) {
      script.schedule.back().choices.push_back(choice["index"].required().number());
    }
    script.operations.push_back({step["action"].required().text(), step["event"].text(),
                                 step["target"].text(),
                                 step["action"].text() != "create" && step["others"].present()});
  }
  return script;
}

std::optional<checker::Failure> read_failure(const TraceField& error) {
  if (!error.present()) return std::nullopt;
  return checker::Failure{error["kind"].text(),
                          error["message"].text(),
                          error["machine"].text(),
                          error["state"].text(),
                          {error["file"].text(), error["line"].number(), error["column"].number()}};
}

std::optional<checker::TrapClaim> read_trap(const TraceField& trace, std::size_t steps) {
  if (trace["suspect"].present()) return checker::TrapClaim{trace["suspect"].text(), steps};
  if (trace["error"]["kind"].text() != "trap") return std::nullopt;
  const std::uint32_t first = trace["repeats_from"].number();
  return checker::TrapClaim{trace["error"]["machine"].required().text(),
                            first == 0 ? steps : first - 1};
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
  file.dialect = frontend::dialect_named(document["dialect"].text());
  if (document["dialect"].present() && !file.dialect)
    throw NoTrace{"dialect must be current or p1"};
  for (const TraceField& stub : document["stubs"].items()) {
    file.stubs.push_back({stub["path"].required().text(), stub["text"].required().text()});
  }
  const TraceField traces = document["traces"];
  for (const TraceField& trace : traces.required().items()) {
    file.traces.push_back({{trace["test"].required().text(), trace["main"].flag(),
                            trace["fail_on_spin"].flag(), trace["invariants"].texts()},
                           read_script(trace["steps"].required()),
                           read_failure(trace["error"])});
    file.traces.back().script.trap = read_trap(trace, file.traces.back().script.schedule.size());
    file.traces.back().script.splits_blocks = document["version"].text().starts_with("1.0.");
  }
  if (file.traces.empty()) throw NoTrace{"traces is empty"};
  return file;
}

ReadJson parse_saved_trace_text(const std::string& text) {
  try {
    return ReadJson::parse(text, nullptr, true, true);
  } catch (const ReadJson::exception& error) {
    const std::string what = error.what();  // "[json.exception.name] cause"
    const std::string cause = what.substr(what.find(' ') + 1, 200);
    throw NoTrace{"it is not JSON: " + cause.substr(0, cause.find("; last read"))};
  }
}

}  // namespace

void write_trace_file(const std::string& path, const std::vector<std::string>& program_paths,
                      const std::vector<const checker::Trace*>& traces) {
  Json head{{"format", kTraceFormat}, {"version", version()}, {"paths", program_paths}};
  const checker::Setup& setup = traces.front()->setup;
  if (setup.dialect) head["dialect"] = name_of(*setup.dialect);
  for (const frontend::SourceFile& stub : setup.stubs) {
    head["stubs"].push_back({{"path", stub.path}, {"text", stub.text}});
  }
  write_file_atomically(path, [&](const TextSink& out) {
    const auto write_item = [&](std::size_t i) { write_saved_trace(out, *traces[i]); };
    write_json_with_list(out, head, "traces", traces.size(), write_item, "\n");
    out("\n");
  });
}

TraceFile read_trace_file(const std::string& path) {
  try {
    const ReadJson document = parse_saved_trace_text(decode_text(read_file(path, kMaxTraceBytes)));
    return read_traces({&document, ""});
  } catch (const NoTrace& fault) {
    throw FileError("cannot read '" + path + "' as a trace: " + fault.cause);
  }
}

}  // namespace plateau::report
