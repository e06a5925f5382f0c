add_subdirectory(reference)
add_subdirectory(compare)
add_subdirectory(quick)
