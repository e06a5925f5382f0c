#include "sweep/plan/plan.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "frontend/load.h"
#include "support/system/files.h"
#include "support/text/encoding.h"
#include "support/text/numbers.h"
#include "sweep/config/schema.h"
#include "sweep/plan/combination.h"

namespace plateau::sweep {
namespace {

constexpr std::size_t kMaxConfigurationBytes = 4'000'000;
constexpr std::size_t kMaxJobs = 100'000;
constexpr std::size_t kMaxMistakesShown = 20;

void measure_program(const frontend::Program& program, PlannedJob& planned) {
  for (const frontend::Machine& machine : program.machines) {
    if (!machine.is_spec) ++planned.machine_types;
  }
  for (const frontend::SourceFile& file : program.sources.files) {
    planned.lines += std::count(file.text.begin(), file.text.end(), '\n');
    if (!file.text.ends_with('\n')) ++planned.lines;
  }
}

// Names the options that the matrix varies, since those tell neighbouring jobs apart.
std::string label_of(const PlannedJob& planned, const Settings& settings) {
  JobOptions varied = planned.job.options;
  std::erase_if(varied, [&](const auto& option) {
    const auto axis = settings.axes.find(option.first);
    return option.first == "testcase" || axis == settings.axes.end() || axis->second.size() == 1;
  });
  std::string label = planned.experiment.empty() ? "" : planned.experiment + ": ";
  label += planned.program;
  if (planned.job.options.contains("testcase")) label += " " + planned.test;
  if (!varied.empty()) label += " " + shell_line(option_words(varied));
  if (settings.repetitions > 1) absl::StrAppend(&label, " #", planned.repetition);
  return label;
}

frontend::LoadOptions load_options_of(JobOptions options) {
  const std::vector<std::string>& dialect = options["dialect"];
  return {frontend::dialect_named(dialect.empty() ? "" : dialect.front()), options["stubs"]};
}

// A program, loaded with one choice of dialect and stubs.
struct Reading {
  Reading(const ProgramEntry& entry, const JobOptions& options, Mistakes& mistakes)
      : loaded(frontend::load(entry.paths, load_options_of(options))),
        planned{.job = {.paths = entry.paths,
                        .options = options,
                        .exclusive = entry.settings.exclusive},
                .experiment = entry.experiment,
                .program = entry.name,
                .expected = entry.settings.expected},
        checker(entry, loaded, mistakes) {
    planned.job.fingerprint = fingerprint_of(planned.job);
    if (loaded.program) measure_program(*loaded.program, planned);
  }

  frontend::Loaded loaded;
  PlannedJob planned;
  CombinationChecker checker;
};

class Planner {
 public:
  Planner(const PathContext& context, Mistakes& mistakes)
      : context_(context), mistakes_(mistakes) {}

  Plan plan(const Config& config) && {
    for (const ProgramEntry& entry : config.programs) add_program(entry);
    return {.title = config.title,
            .jobs = std::move(jobs_),
            .slurm = config.slurm,
            .warnings = std::move(warnings_)};
  }

 private:
  void add_program(const ProgramEntry& entry) {
    const Settings& settings = entry.settings;
    double count = static_cast<double>(settings.repetitions);
    for (const auto& [option, values] : settings.axes) count *= static_cast<double>(values.size());
    require_room(count, entry);

    std::map<JobOptions, Reading> readings;
    for (const Combination& combination : combinations_of(settings)) {
      JobOptions options = options_of(combination);
      if (const auto stubs = combination.find("stubs"); stubs != combination.end()) {
        options["stubs"] = expand_stubs(*stubs->second);
      }
      JobOptions of_loading = options;
      std::erase_if(of_loading, [](const auto& option) {
        return option.first != "stubs" && option.first != "dialect";
      });
      Reading& reading =
          readings.try_emplace(of_loading, entry, of_loading, mistakes_).first->second;
      reading.planned.job.options = std::move(options);
      const bool declared = reading.loaded.program && !reading.loaded.program->tests.empty();
      for (const std::string& test : reading.checker.tests_of(combination)) {
        add_test(reading.planned, test, declared, entry);
      }
    }
    for (const auto& [options, reading] : readings) {
      for (const frontend::Diagnostic& warning : reading.loaded.warnings) {
        if (warned_.insert(one_line(warning)).second) warnings_.push_back(warning);
      }
    }
  }

  std::vector<std::string> expand_stubs(const JsonValue& patterns) const {
    std::vector<std::string> paths;
    for (const JsonValue* pattern : patterns.as_list()) {
      for (const PathMatch& match : expand_path(*pattern, context_)) paths.push_back(match.path);
    }
    return paths;
  }

  void add_test(PlannedJob planned, const std::string& test, bool declared,
                const ProgramEntry& entry) {
    require_room(static_cast<double>(entry.settings.repetitions), entry);
    Job& job = planned.job;
    planned.test = test;
    if (declared && !test.empty() && !job.options.contains("main"))
      job.options["testcase"] = {test};
    job.wants_twin = entry.settings.compare_bounded && !job.options.contains("bound");
    for (; planned.repetition <= entry.settings.repetitions; ++planned.repetition) {
      job.id = job_id(job, planned.repetition);
      job.label = label_of(planned, entry.settings);
      if (listed_.emplace(entry.experiment, entry.name, job.id, planned.expected).second) {
        jobs_.push_back(planned);
      }
    }
  }

  void require_room(double more_jobs, const ProgramEntry& entry) const {
    if (static_cast<double>(jobs_.size()) + more_jobs <= kMaxJobs) return;
    throw Mistake{entry.offset, "this makes more than " + counted(kMaxJobs, "job") +
                                    "; shrink the matrix or split the sweep"};
  }

  const PathContext& context_;
  Mistakes& mistakes_;
  std::vector<PlannedJob> jobs_;
  std::vector<frontend::Diagnostic> warnings_;
  std::set<std::string> warned_;
  std::set<std::tuple<std::string, std::string, std::string, std::vector<std::string>>> listed_;
};

Plan plan_text(const std::string& text, const PathContext& context, Mistakes& mistakes) {
  try {
    const JsonValue document = parse_json(text);
    mistakes = check_against_schema(document);
    if (!mistakes.empty()) return {};
    const Config config = read_config(document, context, mistakes);
    return Planner(context, mistakes).plan(config);
  } catch (const Mistake& mistake) {
    mistakes.push_back(mistake);
    return {};
  }
}

}  // namespace

Plan make_plan(const PathContext& context) {
  const std::string& path = context.configuration_path;
  const std::string text = decode_text(read_file(path, kMaxConfigurationBytes));
  Mistakes mistakes;
  Plan plan = plan_text(text, context, mistakes);

  // Many jobs can share one cause.
  std::set<std::string> messages;
  std::sort(mistakes.begin(), mistakes.end());
  for (const Mistake& mistake : mistakes) {
    if (plan.errors.size() < kMaxMistakesShown && messages.insert(mistake.message).second) {
      plan.errors.push_back(locate(mistake, path, text));
    }
  }
  return plan;
}

}  // namespace plateau::sweep
