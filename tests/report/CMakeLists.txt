plateau_tests(report plateau_report plateau_test_harness pugixml::pugixml)
