find_package(nlohmann_json REQUIRED)
plateau_tests(examples plateau_test_support nlohmann_json::nlohmann_json absl::strings)
