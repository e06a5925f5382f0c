find_package(CLI11 REQUIRED)

plateau_library(cli plateau_sweep CLI11::CLI11)
target_compile_options(plateau_cli PRIVATE -O1)

add_executable(plateau main.cpp)
target_link_libraries(plateau PRIVATE plateau_cli)
target_link_options(plateau PRIVATE ${PLATEAU_STATIC_RUNTIME})
# The generator expression keeps multi-configuration generators from adding a sub-folder.
set_target_properties(plateau PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
