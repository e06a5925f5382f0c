plateau_tests(sweep plateau_test_harness pugixml::pugixml)
