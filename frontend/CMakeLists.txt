plateau_library(frontend plateau_engine_interface absl::flat_hash_map absl::flat_hash_set absl::function_ref absl::inlined_vector absl::strings absl::str_format)
target_link_libraries(plateau_frontend PRIVATE pugixml::pugixml)
