find_package(pugixml REQUIRED)

plateau_tests(sweep plateau_test_harness pugixml::pugixml)
