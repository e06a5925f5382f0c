plateau_library(abstraction plateau_engine plateau_qutl absl::flat_hash_map absl::flat_hash_set absl::hash absl::strings)
