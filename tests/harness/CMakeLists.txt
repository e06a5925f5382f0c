plateau_library(test_support)
target_compile_options(plateau_test_support PRIVATE -O0)
target_compile_definitions(plateau_test_support PRIVATE PLATEAU_BINARY="${PROJECT_BINARY_DIR}/plateau")
add_dependencies(plateau_test_support plateau)
