find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)

plateau_library(cli plateau_abstraction plateau_frontend plateau_qutl
  nlohmann_json::nlohmann_json CLI11::CLI11 TBB::tbb absl::strings absl::str_format Threads::Threads)

# Style sheets, scripts and schemas are compiled in, so that the executable stands alone.
file(GLOB_RECURSE assets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  *.css *.js *.html *.json)
add_custom_command(
  OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp
  COMMAND ${CMAKE_COMMAND} "-DASSETS=${assets}" -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp -P embed.cmake
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  DEPENDS ${assets} embed.cmake
  VERBATIM)
target_sources(plateau_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(plateau main.cpp)
target_link_libraries(plateau PRIVATE plateau_cli)
# The generator expression keeps multi-configuration generators from adding a sub-folder.
set_target_properties(plateau PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
# Code that runs once a command gains nothing from optimisation, and is slow to optimise.
plateau_optimise(plateau_cli 0 options/*.cpp sweep/*.cpp)
plateau_optimise(plateau_cli 1 report/json_report.cpp report/chart.cpp trace/trace_file.cpp
  trace/trace_json.cpp)
