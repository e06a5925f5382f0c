plateau_library(abstraction plateau_engine plateau_qutl absl::hash absl::strings)
