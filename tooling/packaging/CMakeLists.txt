include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

option(EARSHOT_SYSTEM_OPENAL "Install libopenal.so.1 and its headers in place of the system's" OFF)
set(private /earshot)
if(EARSHOT_SYSTEM_OPENAL)
  set(private "")
endif()

# `./run` builds the target `products` alone, so that has to hold all that is installed.
add_dependencies(products earshot_library)

install(TARGETS earshot)
install(TARGETS earshot_library EXPORT earshot INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS openal al_headers EXPORT earshot LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}${private}
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}${private})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/earshot TYPE INCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/AL DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}${private})

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/earshot)
install(EXPORT earshot NAMESPACE earshot:: FILE earshot-config.cmake DESTINATION ${package})
write_basic_package_version_file(earshot-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/earshot-config-version.cmake DESTINATION ${package})

file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(earshot.pc.in earshot.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/earshot.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES earshot.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash RENAME earshot DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/scenes ${PROJECT_SOURCE_DIR}/docs/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/earshot)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/earshot)
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT scene.schema.json COMMAND earshot schema > scene.schema.json DEPENDS earshot)
  add_custom_target(schema ALL DEPENDS scene.schema.json)
  add_dependencies(products schema)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/scene.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/earshot)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME earshot)
set(CPACK_PACKAGE_CONTACT "Earshot maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Renders JSON scenes of moving sources, plays them live, and serves as an OpenAL library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# RtAudio is loaded at run time, so the search for linked libraries misses it. It needs the other sound libraries.
get_property(rtaudio_file GLOBAL PROPERTY rtaudio_file)
string(REPLACE .so. "" CPACK_DEBIAN_PACKAGE_DEPENDS "${rtaudio_file}")
include(CPack)
