# These drive the command line, and measure what it writes with NumPy.
file(GLOB scripts CONFIGURE_DEPENDS *_test.py)
foreach(script ${scripts})
  get_filename_component(file ${script} NAME)
  string(REPLACE _test.py "" name ${file})
  earshot_test(measured/${name} COMMAND ${python} -B ${script} ${PROJECT_BINARY_DIR})
endforeach()

# These have no path to our library, so only `launch` makes them use that.
foreach(game orbiting_game pooling_game take_games)
  add_executable(${game} ${game}.c)
  target_link_libraries(${game} PRIVATE al_headers $<TARGET_LINKER_FILE:openal> m)
  set_target_properties(${game} PROPERTIES SKIP_BUILD_RPATH ON)
  add_dependencies(${game} openal)
endforeach()

set_tests_properties(measured/ears measured/fit measured/loudness measured/rooms measured/tails measured/takes PROPERTIES LABELS long)
