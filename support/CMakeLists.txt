plateau_library(support absl::flat_hash_set absl::strings absl::str_format Threads::Threads)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS PLATEAU_VERSION="${PROJECT_VERSION}")
