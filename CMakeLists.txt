cmake_minimum_required(VERSION 3.25)
project(Plateau VERSION 1.0.0 DESCRIPTION "Model checker that proves P programs safe for queues of any size" LANGUAGES CXX)

option(PLATEAU_TESTS "Build the tests" ON)
option(PLATEAU_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(absl REQUIRED)

include(cmake/targets.cmake)
foreach(folder engine qutl abstraction frontend cli)
  add_subdirectory(${folder})
endforeach()

if(PLATEAU_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
