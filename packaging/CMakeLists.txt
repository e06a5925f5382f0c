include(GNUInstallDirs)
set(root ${PROJECT_SOURCE_DIR})
set(docs ${CMAKE_INSTALL_DATAROOTDIR}/doc/plateau)
set(data ${CMAKE_INSTALL_DATADIR}/plateau)

configure_file(plateau.1.in plateau.1 @ONLY)
file(ARCHIVE_CREATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/plateau.1.gz
     PATHS ${CMAKE_CURRENT_BINARY_DIR}/plateau.1 FORMAT raw COMPRESSION GZip)

install(TARGETS plateau)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/plateau.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completions/plateau.bash
        DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/bash-completion/completions RENAME plateau)
# Debian's zsh looks in the first below /usr, and in the second below /usr/local.
foreach(folder vendor-completions site-functions)
  install(FILES completions/_plateau DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/zsh/${folder})
endforeach()
install(FILES ${root}/LICENSE DESTINATION ${docs} RENAME copyright)
install(FILES ${root}/README.md DESTINATION ${docs})
install(DIRECTORY ${root}/docs DESTINATION ${docs})
# Laid out as in the source tree, because the sweep files name the others by relative path.
install(DIRECTORY ${root}/examples ${root}/configs DESTINATION ${data})
install(DIRECTORY ${root}/perf/models DESTINATION ${data}/perf FILES_MATCHING PATTERN *.p)
# Users' sweep files may name the schema by either path.
foreach(folder sweep/config cli/sweep/config)
  install(FILES ${root}/sweep/config/schema.json DESTINATION ${data}/${folder})
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME plateau)
set(CPACK_PACKAGE_CONTACT "The Plateau authors")
set(CPACK_PACKAGE_DESCRIPTION
"Plateau checks a program in the P language on all cores. It answers with a
proof for every queue size, a bug that can be replayed, or a statement of how
far it got.")
set(CPACK_RESOURCE_FILE_LICENSE ${root}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS slurm-client)
include(CPack)
