# cmake --build build --target microbenchmarks && build/perf/microbenchmarks
find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(microbenchmarks EXCLUDE_FROM_ALL micro/key_set.cpp micro/successors.cpp)
  target_link_libraries(microbenchmarks PRIVATE plateau_engine benchmark::benchmark_main)
endif()
