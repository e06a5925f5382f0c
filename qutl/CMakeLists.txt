plateau_library(qutl absl::flat_hash_map absl::flat_hash_set absl::strings)
