plateau_tests(qutl plateau_qutl)
