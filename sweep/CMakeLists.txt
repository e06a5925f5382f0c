find_package(nlohmann_json REQUIRED)

plateau_library(sweep plateau_report nlohmann_json::nlohmann_json)
plateau_embed(sweep)
# Code that runs once a command gains nothing from optimisation, and is slow to optimise.
target_compile_options(plateau_sweep PRIVATE -O0)
