# Loading Abseil's eleven shared libraries takes a tenth of a short check, so its archives are
# linked instead where they lie beside them, as on Debian.
get_property(imported DIRECTORY PROPERTY IMPORTED_TARGETS)
list(FILTER imported INCLUDE REGEX "^absl::")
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
