find_package(nlohmann_json REQUIRED)

plateau_library(sweep plateau_report nlohmann_json::nlohmann_json)
plateau_embed(sweep)
# Code that runs once a command gains little from optimisation, and is slow to optimise. With none
# at all, the linker would pick its slow copies of shared templates for the whole program.
target_compile_options(plateau_sweep PRIVATE -O1)
