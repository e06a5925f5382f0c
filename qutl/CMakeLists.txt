plateau_library(qutl)
