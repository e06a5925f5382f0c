plateau_tests(engine plateau_engine)
