// What a configuration asks for. It points into the document, so that later checks can name places.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "sweep/config/document.h"
#include "sweep/config/paths.h"

namespace plateau::sweep {

// The file hands these to its experiments, and they to their programs; each may override them.
struct Settings {
  // The values to try, by option. A fixed option has one.
  std::map<std::string, std::vector<const JsonValue*>> axes;
  std::size_t repetitions = 1;
  std::vector<std::string> expected;
  bool compare_bounded = true;
  bool exclusive = false;
};

struct ProgramEntry {
  std::string experiment;
  std::string name;
  std::vector<std::string> paths;
  Settings settings;
  std::size_t offset = 0;
};

struct SlurmSettings {
  std::vector<std::string> sbatch_arguments;
  std::size_t max_queued = 1000;
};

struct Config {
  std::string title;
  std::vector<ProgramEntry> programs;
  SlurmSettings slurm;
};

// The document has passed the schema.
Config read_config(const JsonValue& document, const PathContext& context, Mistakes& mistakes);

}  // namespace plateau::sweep
