# Loading shared libraries would take a third of a short check, so their archives are linked instead
# where they lie beside them, as on Debian.
get_property(imported DIRECTORY PROPERTY IMPORTED_TARGETS)
list(FILTER imported INCLUDE REGEX "^(absl|pugixml)::")
foreach(target IN LISTS imported)
  get_property(configurations TARGET ${target} PROPERTY IMPORTED_CONFIGURATIONS)
  foreach(configuration IN LISTS configurations)
    get_property(library TARGET ${target} PROPERTY IMPORTED_LOCATION_${configuration})
    string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive "${library}")
    if(EXISTS "${archive}")
      set_property(TARGET ${target} PROPERTY IMPORTED_LOCATION_${configuration} ${archive})
    endif()
  endforeach()
endforeach()

include(CheckLinkerFlag)
set(PLATEAU_STATIC_RUNTIME -static-libstdc++ -static-libgcc)
check_linker_flag(CXX "${PLATEAU_STATIC_RUNTIME}" PLATEAU_HAS_STATIC_RUNTIME)
# A sanitizer's own library needs the shared one.
if(NOT PLATEAU_HAS_STATIC_RUNTIME OR CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set(PLATEAU_STATIC_RUNTIME "")
endif()
