earshot_folder(
  JOB "Implements the `earshot` command."
  USES al audiofile dsp errors files fitting golden inputs inventory live math measuring naming output platform player preflight report response saving scene scene/json scene/read simd text tracks
  LIBRARIES cli11 fmt threads
  EXCLUDE /main.cpp)

include(GNUInstallDirs)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(earshot_cli PRIVATE EARSHOT_VERSION="${PROJECT_VERSION}" BIN_TO_LIB="${bin_to_lib}")

add_executable(earshot main.cpp)
target_link_libraries(earshot PRIVATE earshot_cli)
set_target_properties(earshot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
