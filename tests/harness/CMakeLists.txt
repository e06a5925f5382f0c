find_package(nlohmann_json REQUIRED)

plateau_library(test_harness plateau_support GTest::gmock nlohmann_json::nlohmann_json)
target_compile_options(plateau_test_harness PRIVATE -O0)
target_compile_definitions(plateau_test_harness PRIVATE
  PLATEAU_BINARY="${PROJECT_BINARY_DIR}/plateau" PLATEAU_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(plateau_test_harness plateau)
