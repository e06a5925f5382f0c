find_package(nlohmann_json REQUIRED)

plateau_library(report plateau_checker nlohmann_json::nlohmann_json)
target_link_libraries(plateau_report PRIVATE pugixml::pugixml)
plateau_embed(report)
target_compile_options(plateau_report PRIVATE -O1)
