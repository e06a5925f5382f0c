plateau_library(compare plateau_reference plateau_frontend plateau_abstraction plateau_qutl TBB::tbb
  absl::str_format absl::strings)

add_executable(differential main.cpp)
target_link_libraries(differential PRIVATE plateau_compare)
set_target_properties(differential PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
