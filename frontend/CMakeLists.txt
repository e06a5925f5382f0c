plateau_library(frontend plateau_engine_interface absl::flat_hash_map absl::flat_hash_set absl::strings absl::str_format)
