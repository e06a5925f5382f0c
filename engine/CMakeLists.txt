# What a front end implements; it links nothing of the search.
add_library(plateau_engine_interface INTERFACE)
target_link_libraries(plateau_engine_interface INTERFACE plateau_support)

plateau_library(engine plateau_engine_interface Threads::Threads)
