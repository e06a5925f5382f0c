find_package(nlohmann_json REQUIRED)
plateau_tests(sweep plateau_test_support nlohmann_json::nlohmann_json)
