#include "sweep/config/config.h"

#include <set>
#include <utility>

namespace plateau::sweep {
namespace {

std::vector<std::string> texts_of(const JsonValue& list) {
  std::vector<std::string> texts;
  for (const JsonValue* item : list.as_list()) texts.push_back(item->text);
  return texts;
}

class ConfigReader {
 public:
  ConfigReader(const PathContext& context, Mistakes& mistakes)
      : context_(context), mistakes_(mistakes) {}

  Config read(const JsonValue& document) && {
    const std::string& path = context_.configuration_path;
    const JsonValue* title = document.find("title");
    config_.title = title ? title->text : path.substr(path.rfind('/') + 1);
    if (const JsonValue* slurm = document.find("slurm")) read_slurm(*slurm);

    const Settings settings = override_settings({}, document);
    const JsonValue* programs = document.find("programs");
    if (const JsonValue* experiments = document.find("experiments")) {
      read_experiments(*experiments, programs, settings);
    } else if (programs) {
      read_programs(*programs, "", settings);
    } else {
      mistakes_.push_back({document.offset, "the configuration needs 'programs'"});
    }
    return std::move(config_);
  }

 private:
  void read_slurm(const JsonValue& slurm) {
    if (const JsonValue* list = slurm.find("sbatch"))
      config_.slurm.sbatch_arguments = texts_of(*list);
    if (const JsonValue* most = slurm.find("max-queued")) {
      config_.slurm.max_queued = static_cast<std::size_t>(most->number);
    }
  }

  // The file's programs belong to every experiment, beside the experiment's own.
  void read_experiments(const JsonValue& experiments, const JsonValue* shared_programs,
                        const Settings& outer) {
    std::set<std::string> names;
    for (const JsonValue& experiment : experiments.children) {
      const JsonValue& name = *experiment.find("name");
      if (!names.insert(name.text).second) {
        mistakes_.push_back({name.offset, "two experiments are named '" + name.text + "'"});
      }
      const Settings settings = override_settings(outer, experiment);
      const JsonValue* own_programs = experiment.find("programs");
      if (shared_programs) read_programs(*shared_programs, name.text, settings);
      if (own_programs) read_programs(*own_programs, name.text, settings);
      if (!shared_programs && !own_programs) {
        mistakes_.push_back({experiment.offset, "this experiment needs 'programs'"});
      }
    }
  }

  void read_programs(const JsonValue& programs, const std::string& experiment,
                     const Settings& outer) {
    for (const JsonValue& program : programs.children) {
      try {
        read_program(program, experiment, override_settings(outer, program));
      } catch (const Mistake& mistake) {
        mistakes_.push_back(mistake);
      }
    }
  }

  void read_program(const JsonValue& program, const std::string& experiment,
                    const Settings& settings) {
    const JsonValue& path = program.type == JsonType::Object ? *program.find("path") : program;
    std::vector<ProgramEntry> entries;
    for (const JsonValue* pattern : path.as_list()) {
      for (const PathMatch& match : expand_path(*pattern, context_)) {
        if (entries.empty() || path.type != JsonType::Array) {
          entries.push_back({experiment, match.name, {}, settings, path.offset});
        }
        entries.back().paths.push_back(match.path);
      }
    }
    const JsonValue* name = program.find("name");
    for (ProgramEntry& entry : entries) {
      if (name) entry.name = entries.size() == 1 ? name->text : name->text + ": " + entry.name;
      config_.programs.push_back(std::move(entry));
    }
  }

  Settings override_settings(Settings settings, const JsonValue& scope) {
    std::set<std::string> set_here;
    const auto set_axis = [&](const std::string& option, const JsonValue& member, bool varies) {
      if (!set_here.insert(option).second) {
        mistakes_.push_back({member.key_offset, "the option '" + option + "' is already set here"});
      }
      settings.axes[option] = varies ? member.as_list() : std::vector{&member};
    };
    for (const JsonValue& member : scope.children) {
      const std::string& key = member.key;
      if (key == "options" || key == "limits" || key == "matrix") {
        for (const JsonValue& option : member.children)
          set_axis(option.key, option, key == "matrix");
      }
      if (key == "tests") set_axis("testcase", member, true);
      if (key == "invariants") set_axis("invariant", member, false);
      if (key == "stubs") set_axis("stubs", member, false);
      if (key == "repetitions") settings.repetitions = static_cast<std::size_t>(member.number);
      if (key == "expect") settings.expected = texts_of(member);
      if (key == "compare-bounded") settings.compare_bounded = member.text == "true";
      if (key == "exclusive") settings.exclusive = member.text == "true";
    }
    return settings;
  }

  const PathContext& context_;
  Mistakes& mistakes_;
  Config config_;
};

}  // namespace

Config read_config(const JsonValue& document, const PathContext& context, Mistakes& mistakes) {
  return ConfigReader(context, mistakes).read(document);
}

}  // namespace plateau::sweep
