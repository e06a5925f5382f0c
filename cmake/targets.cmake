add_library(plateau_options INTERFACE)
target_include_directories(plateau_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(plateau_options INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
  -Wold-style-cast -Wno-missing-field-initializers
  # GCC 12 warns falsely inside std::string's operator+ (GCC bug 105329).
  $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
  # In a unity build GCC takes each source file for a header.
  $<$<AND:$<CXX_COMPILER_ID:GNU>,$<BOOL:${CMAKE_UNITY_BUILD}>>:-Wno-subobject-linkage>
  $<$<BOOL:${PLATEAU_WERROR}>:-Werror>)

# plateau_library(NAME LIBRARY...): every source file below this folder, as plateau_NAME.
function(plateau_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(plateau_${name} STATIC ${sources})
  target_link_libraries(plateau_${name} PUBLIC plateau_options ${ARGN})
endfunction()

# plateau_embed(NAME): compiles the assets below this folder into plateau_NAME, as NAME_asset().
function(plateau_embed name)
  file(GLOB_RECURSE assets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
    *.css *.js *.html *.json)
  set(script ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} "-DASSETS=${assets}" -DNAME=${name}_asset -DOUTPUT=${output} -P ${script}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS ${assets} ${script}
    VERBATIM)
  target_sources(plateau_${name} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# plateau_tests(NAME LIBRARY...): every source file below this folder, as the test program NAME_tests.
function(plateau_tests name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE plateau_options GTest::gmock_main ${ARGN})
  target_compile_definitions(${name}_tests PRIVATE PLATEAU_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # The code under test is optimised; optimising the assertions would only slow the build.
  target_compile_options(${name}_tests PRIVATE -O0)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${name} TIMEOUT 600)
endfunction()
