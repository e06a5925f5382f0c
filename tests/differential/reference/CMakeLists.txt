# Links nothing of the product, so the explorer cannot inherit its mistakes.
plateau_library(reference absl::flat_hash_map absl::inlined_vector absl::strings)
